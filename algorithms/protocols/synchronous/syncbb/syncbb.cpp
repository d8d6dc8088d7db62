#include "algorithms/protocols/synchronous/syncbb/syncbb.hpp"

#include "algorithms/ordering/ordering.hpp"
#include "problems/support/assert.hpp"
#include "problems/support/sorted.hpp"

#include <algorithm>
#include <utility>

namespace discsp {

using Measure = Goal::Measure;

Algorithm SyncBb::describe() {
    return {
        .name = "syncbb",
        .summary = "synchronous branch and bound, for costs and any relaxation",
        .settings = with_bounds({order_setting()}),
        .is_complete = [](const Settings& /*settings*/) { return true; },
        .rank = rank_by_setting,
        .minimises = {Measure::sum, Measure::largest, Measure::largest_agent_sum},
    };
}

SyncBbAgent::SyncBbAgent(AgentSetup setup, Random random)
    : goal_(setup.context->goal), agents_(setup.context->hosts.size()),
      domain_size_(setup.problem.domain_size), first_value_(first_value(setup.problem, random)),
      agent_view_(std::move(setup.problem.agents)),
      holds_path_(index_of(agent_view_.self()) == 0), path_{{}, {}, goal_.necessary} {
    const bool is_by_agent = goal_.measure == Measure::largest_agent_sum;
    if (holds_path_) {
        path_.distances.resize(is_by_agent ? agents_ : 1);
    }
    for (LocalConstraint& constraint : setup.problem.constraints) {
        std::vector<std::size_t> accounts;
        bool is_last = true;
        for (const Slot slot : constraint.scope()) {
            is_last = is_last && agent_view_.agent(slot) <= agent_view_.self();
            accounts.push_back(is_by_agent ? index_of(setup.context->hosts[agent_view_.agent(slot)])
                                           : 0);
        }
        if (is_last) {
            sort_and_drop_repeats(accounts);
            enforced_.push_back({std::move(constraint), std::move(accounts)});
        }
    }
}

void SyncBbAgent::receive(AgentId from, Path message) {
    const std::size_t place = index_of(agent_view_.self());
    if (holds_path_ || index_of(from) + 1 != place || message.assignments.size() != place ||
        message.assignments.back().agent != from ||
        message.distances.size() != (goal_.measure == Measure::largest_agent_sum ? agents_ : 1)) {
        throw ProtocolError("a path came out of turn, or for other agents");
    }
    holds_path_ = true;
    path_ = std::move(message);
    weighed_ = 0;
    for (const Slot slot : agent_view_.slots()) {
        if (const std::size_t other = index_of(agent_view_.agent(slot)); other < place) {
            agent_view_[slot] = path_.assignments[other].value;
        }
    }
}

void SyncBbAgent::receive(AgentId /*from*/, Backtrack message) {
    if (std::exchange(holds_path_, true) || weighed_ < domain_size_) {
        throw ProtocolError("a path came back that was never sent");
    }
    path_.bound = message.bound;
}

void SyncBbAgent::receive(AgentId /*from*/, const Best& message) {
    if (message.assignment.size() != 1 || message.assignment[0].agent != agent_view_.self()) {
        throw ProtocolError("a best value was sent to another agent");
    }
    new_best_ = message.assignment[0].value;
}

void SyncBbAgent::act(Outbox<Messages>& out) {
    if (const std::optional<Value> best = std::exchange(new_best_, std::nullopt)) {
        out.choose(*best);
    }
    while (holds_path_ && !out.must_pause()) {
        if (weighed_ < domain_size_) {
            weigh(nth_value(weighed_++, first_value_), out);
        } else if (candidates_.empty() || candidates_.back().distance >= path_.bound) {
            backtrack(out);
        } else {
            Candidate next = std::move(candidates_.back());
            candidates_.pop_back();
            extend(std::move(next), out);
        }
    }
}

/// A constraint is weighed by its last agent alone, so it counts once. Distances only grow along a
/// path, so a value that reaches the bound can be dropped unfinished.
void SyncBbAgent::weigh(Value value, Turn& turn) {
    turn.spend(0, 1);
    agent_view_[own_slot] = value;
    Candidate candidate{std::ranges::max(path_.distances), value, path_.distances};
    for (auto each = enforced_.begin(); each != enforced_.end() && candidate.distance < path_.bound;
         ++each) {
        charge(candidate, turn.weighs(each->constraint, agent_view_.values()), each->accounts);
    }
    if (candidate.distance < path_.bound) {
        candidates_.push_back(std::move(candidate));
    }
    if (weighed_ == domain_size_) {
        std::ranges::stable_sort(candidates_, {}, &Candidate::distance);
        std::ranges::reverse(candidates_);
    }
}

/// A cost goes to every account, and so adds to whichever ends up the largest.
void SyncBbAgent::charge(Candidate& candidate, Weight weight,
                         std::span<const std::size_t> accounts) const {
    const Weight cost = goal_.penalty > 0 ? weight % goal_.penalty : 0;
    if (cost > 0) {
        for (Weight& distance : candidate.distances) {
            distance = plus(distance, cost);
        }
        candidate.distance = plus(candidate.distance, cost);
    }
    for (const std::size_t account : accounts) {
        Weight& distance = candidate.distances[account];
        distance = goal_.measure == Measure::largest ? std::max(distance, weight)
                                                     : plus(distance, weight - cost);
        candidate.distance = std::max(candidate.distance, distance);
    }
}

void SyncBbAgent::extend(Candidate candidate, Outbox<Messages>& out) {
    DISCSP_ASSERT(holds_path_ && candidate.distance < path_.bound);
    PartialAssignment assignments = path_.assignments;
    assignments.push_back({agent_view_.self(), candidate.value});
    if (assignments.size() < agents_) {
        const auto next = id_at<AgentId>(assignments.size());
        out.send(next, Path{std::move(assignments), std::move(candidate.distances), path_.bound});
        holds_path_ = false;
        return;
    }
    for (const Assignment& other : path_.assignments) {
        out.send(other.agent, Best{{{other}}});
    }
    out.choose(candidate.value);
    out.achieve(candidate.distance);
    // A run may be stopped while only some agents have heard.
    out.report({.incumbent = Incumbent{candidate.distance, std::move(assignments)}});
    path_.bound = candidate.distance;
    holds_path_ = candidate.distance > goal_.sufficient;
}

/// When the first agent has no value left, a bound that never fell shows that there is no solution.
/// Otherwise the run falls silent on the best one.
void SyncBbAgent::backtrack(Outbox<Messages>& out) {
    holds_path_ = false;
    candidates_.clear();
    if (!path_.assignments.empty()) {
        out.send(path_.assignments.back().agent, Backtrack{path_.bound});
    } else if (path_.bound == goal_.necessary) {
        out.conclude(Verdict::unsatisfiable);
    }
}

} // namespace discsp
