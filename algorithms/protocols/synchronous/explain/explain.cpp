#include "algorithms/protocols/synchronous/explain/explain.hpp"

#include "algorithms/ordering/ordering.hpp"
#include "problems/support/sorted.hpp"

#include <algorithm>
#include <iterator>
#include <set>
#include <utility>

namespace discsp {

Algorithm Explain::describe() {
    return {
        .name = "explain",
        .summary = "synchronous backjumping that names constraints that cannot all hold",
        .settings = {order_setting()},
        .is_complete = [](const Settings& /*settings*/) { return true; },
        .rank = rank_by_setting,
        .brief = CpaToken::brief,
    };
}

ExplainAgent::ExplainAgent(AgentSetup setup, Random random)
    : setup_(std::move(setup)), random_(random), token_(setup_, Checking::backmarking, random) {}

void ExplainAgent::receive(AgentId from, Cpa message) {
    token_.take(from, std::move(message.assignments));
    culprits_.clear();
    labels_.clear();
}

void ExplainAgent::receive(AgentId from, Backjump message) {
    const Nogood& conflict_set = message.conflict_set;
    if (conflict_set.empty() || conflict_set.back().agent != token_.self()) {
        throw ProtocolError("a conflict set was not sent to its last agent");
    }
    token_.take_back(from, std::move(message.cpa));
    culprits_.insert(culprits_.end(), conflict_set.begin(), conflict_set.end() - 1);
    std::ranges::copy(message.constraints, std::back_inserter(labels_));
}

void ExplainAgent::receive(AgentId /*from*/, Trial message) {
    if (message.needed >= message.core.size()) {
        throw ProtocolError("a trial has nothing to leave out");
    }
    std::set<std::uint64_t> kept(message.core.begin(), message.core.end());
    kept.erase(message.core[message.needed]);
    AgentSetup lighter = setup_;
    std::erase_if(lighter.problem.constraints, [&](const LocalConstraint& constraint) {
        return constraint.weighting().label && !kept.contains(*constraint.weighting().label);
    });
    token_ = CpaToken(std::move(lighter), Checking::backmarking, random_);
    trial_ = std::move(message);
    must_pass_trial_ = !is_last();
    culprits_.clear();
    labels_.clear();
}

void ExplainAgent::act(Outbox<Messages>& out) {
    while (!out.must_pause()) {
        if (std::exchange(must_pass_trial_, false)) {
            out.send(id_at<AgentId>(index_of(token_.self()) + 1), *trial_);
        }
        if (!token_.holds_cpa()) {
            return;
        }
        if (const std::optional<Value> value = token_.next_value()) {
            try_value(*value, out);
        } else {
            backjump(out);
        }
    }
}

void ExplainAgent::try_value(Value value, Outbox<Messages>& out) {
    if (const LocalConstraint* const violated = token_.first_violated(value, out)) {
        std::vector<Assignment> others;
        token_.others_in(*violated, others);
        std::ranges::copy(others, std::back_inserter(culprits_));
        if (const std::optional<std::uint64_t> label = violated->weighting().label) {
            labels_.push_back(*label);
        }
        return;
    }
    token_.pass_on(value, out);
    if (trial_ && is_last()) {
        end_trial({trial_->core, trial_->needed + 1}, out);
    }
}

void ExplainAgent::backjump(Outbox<Messages>& out) {
    sort_and_drop_repeats(culprits_, &Assignment::agent);
    sort_and_drop_repeats(labels_);
    if (!culprits_.empty()) {
        const AgentId last = culprits_.back().agent;
        return out.send(last, Backjump{culprits_, labels_, token_.release_down_to(last)});
    }
    token_.release_down_to(AgentId{0});
    // Whatever a core needs is in every smaller one, and keeps its place at the front.
    Trial next = trial_.value_or(Trial{labels_, 0});
    std::erase_if(next.core,
                  [&](std::uint64_t label) { return !std::ranges::binary_search(labels_, label); });
    end_trial(std::move(next), out);
}

/// Each trial either shrinks the core or shows one more of its constraints to be needed, so the
/// trials end.
void ExplainAgent::end_trial(Trial next, Outbox<Messages>& out) {
    const bool is_minimal = next.needed >= next.core.size();
    out.report({.core = Core{next.core, is_minimal}});
    if (is_minimal) {
        out.conclude(Verdict::unsatisfiable);
    } else if (token_.self() == AgentId{0}) {
        receive(token_.self(), std::move(next));
    } else {
        out.send(AgentId{0}, std::move(next));
    }
}

bool ExplainAgent::is_last() const {
    return index_of(token_.self()) + 1 == setup_.briefing.agents;
}

} // namespace discsp
