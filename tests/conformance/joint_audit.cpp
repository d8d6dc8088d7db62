#include "tests/conformance/joint_audit.hpp"

#include "algorithms/protocols/joint/party/messages.hpp"
#include "problems/model/checker.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/transcript.hpp"

#include <fmt/core.h>

namespace discsp::test {
namespace {

bool keeps_bounds(const Solution& solution, const SentMessage& message, const Roster& roster) {
    const auto value_of = [&](Assignment bound) {
        return solution[roster[bound.agent].variable.value()];
    };
    return std::ranges::all_of(item_of<PartialAssignment>(message, "at_least"),
                               [&](Assignment bound) { return value_of(bound) >= bound.value; }) &&
           std::ranges::all_of(item_of<PartialAssignment>(message, "at_most"),
                               [&](Assignment bound) { return value_of(bound) <= bound.value; });
}

} // namespace

JointAudit::JointAudit(const Problem& problem)
    : problem_(problem), is_shared_(problem.variables.size()) {
    const Pricing pricing(problem);
    const Weightings weightings = pricing.weightings(pricing.objective_scale(Relaxation::none));
    Weight least = infinite;
    for (Solution& solution : all_solutions(problem)) {
        Case each{std::move(solution), IdVector<AgentId, Weight>(problem.agents.size())};
        const Check checked = check(problem, each.solution, 1, [&](ConstraintId id, Cost cost) {
            const Constraint& constraint = problem.constraints[id];
            const AgentId payer = constraint.holder.value_or(
                constraint.scope.empty() ? AgentId{0}
                                         : problem.variables[constraint.scope.front()].owner);
            each.weights[payer] += weightings[id].weight_of(cost);
            each.total += weightings[id].weight_of(cost);
        });
        if (each.total < least) {
            least = each.total;
            optimum_ = checked.total.value();
        }
        cases_.push_back(std::move(each));
    }
    for (const Constraint& constraint : problem.constraints) {
        for (const AgentId knower : knowers_of(constraint, problem)) {
            for (const VariableId variable : constraint.scope) {
                is_shared_[variable] =
                    is_shared_[variable] || knower != problem.variables[variable].owner;
            }
        }
    }
}

void JointAudit::inspect(const SentMessage& message, const Roster& roster) {
    check_names(message, roster);
    if (message.name == "core") {
        check_core(message, roster);
    } else if (message.name == "offer") {
        offers_[message.to] = message;
    } else if (message.name == "bid") {
        check_bid(message, offers_.at(message.from), roster);
    }
}

void JointAudit::inspect(const Standing& standing) {
    if (standing.bound && optimum_) {
        ++claims["bound"];
        const long double excess = standing.bound->widened() - optimum_->widened();
        if ((problem_.objective == Objective::maximise ? -excess : excess) > 1e-9L) {
            fault_ = "a bound passes the optimum";
        }
    }
}

void JointAudit::check_names(const SentMessage& message, const Roster& roster) {
    std::vector<AgentId> named;
    std::ranges::transform(message.mentions, std::back_inserter(named), id_at<AgentId>);
    for (const SentMessage::Item& item : message.items) {
        if (const auto* const values = std::get_if<PartialAssignment>(&item.content)) {
            std::ranges::transform(*values, std::back_inserter(named), &Assignment::agent);
        } else if (const auto* const amounts = std::get_if<Amounts>(&item.content)) {
            std::ranges::transform(*amounts, std::back_inserter(named),
                                   &AmountOn<AgentId>::variable);
        }
    }
    for (const AgentId agent : named) {
        if (!is_shared_[roster[agent].variable.value()]) {
            fault_ = "a message of type " + message.name + " names an unshared variable";
        }
    }
}

void JointAudit::check_core(const SentMessage& core, const Roster& roster) {
    const auto weight = item_of<std::uint64_t>(core, "weight");
    ++claims[weight == infinite ? "core" : "core with a weight"];
    for (const Case& each : cases_) {
        if (each.total < item_of<std::uint64_t>(core, "limit") &&
            each.weights[roster[core.from].owner] < weight &&
            keeps_bounds(each.solution, core, roster)) {
            fault_ = "a core is wrong about a solution";
        }
    }
}

void JointAudit::check_bid(const SentMessage& bid, const SentMessage& offer, const Roster& roster) {
    const bool counts_costs = item_of<std::uint64_t>(offer, "kind") <= joint::Offer::whole;
    const bool is_impossible = item_of<std::uint64_t>(bid, "kind") == joint::Bid::impossible;
    ++claims[is_impossible                                           ? "impossible box"
             : !counts_costs                                         ? "cut without costs"
             : item_of<PartialAssignment>(offer, "at_least").empty() ? "cut"
                                                                     : "cut in a branch"];
    for (const Case& each : cases_) {
        long double paid = counts_costs ? each.weights[roster[bid.from].owner] : 0;
        for (const AmountOn<AgentId>& price : item_of<Amounts>(offer, "prices")) {
            paid += price.at(each.solution[roster[price.variable].variable.value()]);
        }
        if ((is_impossible || paid < item_of<double>(bid, "bound") - 1e-12L) &&
            keeps_bounds(each.solution, offer, roster)) {
            fault_ = fmt::format("a bid's bound of {} is above a solution's {}",
                                 item_of<double>(bid, "bound"), paid);
        }
    }
}

} // namespace discsp::test
