#include "pages/report/privacy/meanings.hpp"

#include <array>

namespace discsp::report {

std::string_view meaning_of(std::string_view type) {
    static const std::map<std::string_view, std::string_view> meanings{
        // Between parties, around the searches
        {"keys", "Random keys for hiding names and totals from the broker."},
        {"disclosure",
         "The values that a search ended with, for the variables that the receiver shares."},
        // Backtracking and synchronous search
        {"ok?", "Values that the sender is trying."},
        {"nogood", "Values that cannot go together."},
        {"add-link", "A request to be told of more variables."},
        {"removed", "Values that are in no solution."},
        {"cpa", "A plan so far, for the receiver to extend."},
        {"fb-cpa", "A plan so far, for the receiver to price."},
        {"fb-estimate", "The least that the sender would pay under a plan so far."},
        {"bj-cpa", "A plan so far, and its cost up to each variable."},
        {"bj-estimate", "The least that the sender would pay under each beginning of a plan."},
        {"path", "A plan so far, and its cost."},
        {"backtrack", "That a plan so far leads nowhere, or to nothing better."},
        {"backjump", "That a plan so far leads nowhere, and which values are to blame."},
        {"best", "The receiver's values in the best plan so far."},
        {"new-solution", "The receiver's value in the best plan so far, and that plan's cost."},
        {"trial", "Which constraints, by number, are being tested for a conflict."},
        {"accepted", "Sets of values that suit the sender."},
        {"reorder", "A new order of the parties, which shows who refused whom."},
        {"propagate", "Values that remain possible, and bounds on costs."},
        {"solution", "The receiver's values in a plan, and its total cost."},
        // Tree search
        {"separator",
         "Which variables are tied together, and sometimes the least cost of each value."},
        {"limit", "How large a table may be."},
        {"cutset", "Which variables must be fixed to keep tables small."},
        {"context", "Values for which a table is wanted."},
        {"util", "A table of the least cost for every combination of some variables' values."},
        {"threshold", "A cost or an importance that the search must now keep to."},
        {"cost", "Bounds on what some values cost."},
        {"keep", "That a part of a plan is the best so far."},
        {"kept", "That the sender has noted the best plan so far."},
        {"subtree", "Which variables are tied to earlier ones."},
        {"lb-request", "A value that the sender is trying, for the receiver to price."},
        {"lb-report", "The least that the sender would pay under the values so far."},
        {"reduce-ub", "A cost that the receiver's part of the plan must now stay below."},
        {"ub", "A better plan for some variables, and its cost."},
        {"terminate", "That the search is over."},
        // Local search
        {"value", "Values that variables have now."},
        {"costs", "For every value of a variable, how many of the sender's constraints it would "
                  "break, and what it would cost."},
        {"gain", "How much a change of one variable would gain."},
        {"improve", "How many constraints a variable breaks, and how far a change would help."},
        {"subtotal", "How many constraints a part of the plan breaks now, and what it costs."},
        {"ruling", "Whether the latest plan is kept."},
        {"introduction", "Which variables, by number, are in a constraint together."},
        {"prospects", "What pairs of values would gain."},
        {"reply", "Which joint change the sender accepts, and what it gains."},
        {"go", "That a joint change goes ahead."},
        {"q", "A variable's value, and an estimate of what each of its values costs all parties."},
        {"r", "An estimate of what each value of a variable costs the sender."},
        {"ping", "That a variable is still trying changes."},
        {"echo", "That the sender is still there."},
        // Parties with an engine
        {"candidacy", "How many limits on shared variables the sender knows."},
        {"stake", "Which shared variables the sender constrains, and the usual step of its costs."},
        {"offer",
         "Prices on shared variables, or changes that the sender would make with the receiver."},
        {"bid", "The shared values of a plan that suits the sender, and what that plan costs it."},
        {"chain-update", "Changes to the plan that only some parties may see."},
        {"call", "Which kind of round of prices is next, or the bound that the last one gave."},
        {"quote", "The least that the sender would pay at the latest prices."},
        {"chain", "Changes to the plan, and its total cost with them."},
        {"chain-end", "The total cost after some changes."},
        {"proposal", "Values that parties have chosen or would like, and their cost so far."},
        {"core", "Ranges of values that the sender refuses, or the least that they cost it."},
        {"hint", "Values that would suit the sender."},
        {"retry", "A request to choose again."},
        {"agreement", "That all accept a plan, and its total cost."},
        {"token",
         "Values that are tried or ruled out for shared variables, and all parties' costs."},
        {"why", "A question why some values were ruled out."},
        {"because", "Which values rule others out under the sender's constraints."},
        // Sealed search
        {"scopes", "Which variables the sender's tables are on, and their sizes, but nothing that "
                   "is in them."},
        {"method", "How the sealed search will go."},
        {"key", "A random key for masks."},
        {"input", "A share of the sender's tables, which by itself is random."},
        {"gates", "Masked steps of the joint computation, which by themselves are random."},
        {"output", "A share of the result, for the values that the receiver may learn."},
        {"done", "That the sender has its values."},
        // With the broker
        {"greeting", "The party's name."},
        {"contact", "The party's name, and where the others can call it."},
        {"address-book", "The names and addresses of all parties."},
        {"declaration", "The objective, a disguised tag for each variable, and the names and "
                        "domains of those that belong to others."},
        {"requests", "Which parties ask for which variables."},
        {"grants",
         "The names and domains of the party's own variables that others ask for and may have."},
        {"sharing", "Who shares which variable."},
        {"census", "A request to count constraints."},
        {"count", "How many constraints the party has."},
        {"cap", "A request for the rough size of the costs."},
        {"cost-spread", "How many costs the party has, and their rough size."},
        {"scale", "The unit in which all parties reckon costs."},
        {"addend", "A number under a mask, which comes off only in the sum of all parties."},
        {"survey", "A request for an outline."},
        {"outline", "Which variables are connected, and how large and hard each group is."},
        {"id-assignment",
         "The algorithm of a search, and the numbers that stand for variables in it."},
        {"station-status", "A new best total cost, or a new bound on it."},
        {"station-report",
         "How a search ended, its count of messages, and the best total cost and bound."},
        {"joint-progress", "A new best total cost, or a new bound on it."},
        {"approval", "Whether a plan suits the party and what it costs it, under a mask."},
        {"adopt", "That all parties approved the plan."},
        {"verify", "A request to check the whole plan."},
        {"agreed", "The number and total cost of the best plan so far."},
        {"restart", "That the parties are to start again, since one was lost."},
        {"announcement", "The verdict and the total cost."},
        {"stop", "That the party's time is up, or that it was interrupted."},
        {"peer-lost", "That the link to another party broke."},
        {"failure", "That the run failed, and what may be said of why."},
    };
    const auto found = meanings.find(type);
    return found != meanings.end() ? found->second : "The trace shows what is in it.";
}

RuleText explanation_of(Rule rule) {
    constexpr std::array texts{
        RuleText{"rows", "You sent what each value would break and cost. The least that a value "
                         "ever showed is down to it alone."},
        RuleText{"peaks", "In every list that you sent, some values broke more constraints than "
                          "the best one did."},
        RuleText{"tables", "You sent tables of costs. The least entry with a value shows what that "
                           "value costs, or that it is impossible."},
        RuleText{"floors", "You sent the least that each value could cost."},
        RuleText{"bounds", "You sent bounds on the cost of the values that were tried."},
        RuleText{"refusals", "You refused values, and blamed no other variable."},
        RuleText{
            "limited-refusals",
            "You refused values while a cheaper plan was sought, and blamed no other variable."},
        RuleText{"bids", "Each of your bids is an equation in your costs, and there were enough to "
                         "solve for some."},
        RuleText{"offers", "In a long run, some values never came from you."},
        RuleText{"plans", "You approved plans with these values."},
    };
    static_assert(texts.size() == static_cast<std::size_t>(Rule::plans) + 1);
    return texts.at(static_cast<std::size_t>(rule));
}

} // namespace discsp::report
