#include "algorithms/protocols/forward/afb/afb.hpp"

#include "algorithms/ordering/ordering.hpp"
#include "problems/support/assert.hpp"

#include <algorithm>
#include <utility>

namespace discsp {

Algorithm Afb::describe() {
    return {
        .name = "afb",
        .summary = "branch and bound in which later agents estimate their costs concurrently",
        .settings = with_bounds({order_setting()}),
        .is_complete = [](const Settings& /*settings*/) { return true; },
        .rank = rank_by_setting,
        .minimises = {Goal::Measure::sum},
    };
}

AfbAgent::AfbAgent(AgentSetup setup, Random random)
    : goal_(setup.context->goal), self_(setup.problem.self()), agents_(setup.context->hosts.size()),
      first_value_(first_value(setup.problem, random)), costs_(std::move(setup.problem)),
      stage_(index_of(self_) == 0 ? Stage::given_cpa : Stage::idle), bound_(goal_.necessary),
      value_(first_value_) {}

void AfbAgent::receive(AgentId from, Cpa message) {
    if (index_of(from) + 1 != index_of(self_)) {
        throw ProtocolError("a CPA came from another than the agent before");
    }
    if (note(from, std::move(message.assignments), std::move(message.counters))) {
        stage_ = Stage::given_cpa;
        cpa_weight_ = message.weight;
    }
}

void AfbAgent::receive(AgentId from, FbCpa message) {
    note(from, std::move(message.assignments), std::move(message.counters));
}

bool AfbAgent::note(AgentId from, PartialAssignment assignments, Numbers counters) {
    if (from >= self_ || assignments.size() != index_of(from) + 1) {
        throw ProtocolError("a CPA does not hold the agents up to an earlier one");
    }
    const StampedCpa::Update update =
        cpa_.update(from, std::move(assignments), std::move(counters));
    if (update.is_obsolete || stage_ == Stage::done) {
        return false;
    }
    if (update.withdrawn) {
        stage_ = Stage::idle;
        costs_.withdraw_from(*update.withdrawn);
        std::erase_if(askers_, [&](AgentId asker) { return asker >= *update.withdrawn; });
    }
    askers_.push_back(from);
    return true;
}

bool AfbAgent::is_current(AgentId from, std::uint64_t counter) const {
    if (from <= self_ || counter == 0 || counter > counter_) {
        throw ProtocolError("an answer came for a CPA that was never sent");
    }
    return counter == counter_;
}

/// Each constraint is in the estimate of one agent only, so estimates add up to a lower bound.
void AfbAgent::receive(AgentId from, const FbEstimate& message) {
    if (is_current(from, message.counter)) {
        forward_bound_ = plus(forward_bound_, message.estimate);
    }
}

/// Its bound is the weight of a real solution, and so holds even if its CPA is obsolete.
void AfbAgent::receive(AgentId from, const Backtrack& message) {
    if (is_current(from, message.counter)) {
        forward_bound_ = infinite;
    }
    bound_ = std::min(bound_, message.bound);
}

void AfbAgent::receive(AgentId from, const NewSolution& message) {
    if (index_of(from) + 1 != agents_ || message.assignment.size() != 1 ||
        message.assignment[0].agent != self_) {
        throw ProtocolError("a solution came from another than the last agent, or for another");
    }
    value_ = message.assignment[0].value;
    has_solution_ = true;
    bound_ = std::min(bound_, message.weight);
}

void AfbAgent::receive(AgentId from, const Terminate& /*message*/) {
    if (index_of(from) != 0) {
        throw ProtocolError("another than the first agent ended the search");
    }
    stage_ = Stage::done;
}

void AfbAgent::act(Outbox<Messages>& out) {
    out.recall(value_);
    if (bound_ < goal_.necessary && bound_ <= goal_.sufficient) {
        stage_ = Stage::done;
    }
    if (stage_ == Stage::done) {
        return;
    }
    send_estimates(out);
    if (stage_ == Stage::given_cpa) {
        list_candidates(out);
    }
    if (stage_ == Stage::extending && forward_bound_ >= bound_) {
        move_on(out);
    }
    if (index_of(self_) == 0 && stage_ == Stage::extending) {
        out.prove(std::min(forward_bound_, candidates_.empty() ? infinite : candidates_.back().lb));
    }
}

void AfbAgent::send_estimates(Outbox<Messages>& out) {
    std::ranges::sort(askers_);
    for (const AgentId asker : askers_) {
        const std::span cpa = std::span(cpa_.assignments()).first(index_of(asker) + 1);
        if (const Weight estimate = costs_.estimate(cpa, out); estimate > 0) {
            out.send(asker, FbEstimate{cpa_.counters()[index_of(asker)], estimate});
        }
    }
    askers_.clear();
}

void AfbAgent::list_candidates(Turn& turn) {
    const Numbers& incurred = costs_.incurred(cpa_.assignments(), turn);
    const Numbers& future = costs_.future(turn);
    candidates_.clear();
    for (auto left = static_cast<std::uint32_t>(incurred.size()); left > 0; --left) {
        const Value value = nth_value(left - 1, first_value_);
        const Weight weight = plus(cpa_weight_, incurred[index_of(value)]);
        if (const Weight lb = plus(weight, future[index_of(value)]); lb < bound_) {
            candidates_.push_back({value, weight, lb});
        }
    }
    std::ranges::stable_sort(candidates_, std::greater(), &Candidate::lb);
    forward_bound_ = infinite;
    stage_ = Stage::extending;
}

/// The cheapest candidate is last, so once that reaches the bound they all do.
void AfbAgent::move_on(Outbox<Messages>& out) {
    if (candidates_.empty() || candidates_.back().lb >= bound_) {
        return backtrack(out);
    }
    const Candidate next = candidates_.back();
    candidates_.pop_back();
    if (index_of(self_) + 1 < agents_) {
        return extend(next, out);
    }
    announce_solution(next, out);
    backtrack(out); // its other values weigh no less
}

/// After the first solution `value_` is this agent's part of the best one, and a trial leaves it.
void AfbAgent::extend(Candidate candidate, Outbox<Messages>& out) {
    DISCSP_ASSERT(candidate.weight <= candidate.lb && candidate.lb < bound_);
    value_ = has_solution_ ? value_ : candidate.value;
    out.choose(value_);
    forward_bound_ = candidate.weight;
    const auto [assignments, counters] = cpa_.extended({self_, candidate.value}, ++counter_);
    out.send(id_at<AgentId>(index_of(self_) + 1), Cpa{assignments, counters, candidate.weight});
    for (std::size_t later = index_of(self_) + 2; later < agents_; ++later) {
        out.send(id_at<AgentId>(later), FbCpa{assignments, counters});
    }
    out.spend(0, assignments.size() * (agents_ - assignments.size()));
}

void AfbAgent::announce_solution(Candidate candidate, Outbox<Messages>& out) {
    bound_ = candidate.weight;
    value_ = candidate.value;
    out.choose(value_);
    out.achieve(bound_);
    for (const Assignment& other : cpa_.assignments()) {
        out.send(other.agent, NewSolution{{{other}}, bound_});
    }
    // A run may be stopped while only some agents have heard.
    out.report({.incumbent = Incumbent{bound_, cpa_.extended({self_, value_}, 0).first}});
}

void AfbAgent::backtrack(Outbox<Messages>& out) {
    if (index_of(self_) > 0) {
        stage_ = Stage::idle;
        out.send(cpa_.assignments().back().agent, Backtrack{cpa_.counters().back(), bound_});
        return;
    }
    stage_ = Stage::done;
    if (bound_ == goal_.necessary) {
        return out.conclude(Verdict::unsatisfiable);
    }
    out.prove(bound_);
    for (std::size_t later = 1; later < agents_; ++later) {
        out.send(id_at<AgentId>(later), Terminate{});
    }
}

} // namespace discsp
