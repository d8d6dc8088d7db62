#include "algorithms/protocols/synchronous/central/central.hpp"

#include "algorithms/ordering/ordering.hpp"
#include "algorithms/protocols/synchronous/central/backjumper.hpp"
#include "algorithms/protocols/synchronous/central/pooled_search.hpp"

#include <map>
#include <utility>

namespace discsp {

Algorithm Central::describe() {
    return {
        .name = "central",
        .summary = "one agent gathers the whole problem and backjumps alone, as a baseline",
        .settings = {order_setting()},
        .is_complete = [](const Settings& /*settings*/) { return true; },
        .rank = rank_by_setting,
        .gathers_constraints = true,
    };
}

Algorithm Pooled::describe() {
    return {
        .name = "pooled",
        .summary = "one agent gathers the whole problem and gives it to its engines, as a baseline",
        .settings = with_bounds({}),
        .is_complete = [](const Settings& /*settings*/) { return true; },
        .gathers_constraints = true,
        .minimises = {Goal::Measure::sum},
        .keeps_constraints_whole = true,
    };
}

CentralAgent::Options CentralAgent::Options::from(const Settings& settings) {
    return {settings.algorithm() == Pooled::describe().name};
}

CentralAgent::CentralAgent(Team team, const Options& options, Random random)
    : self_(team.front().problem.self()), context_(team.front().context), options_(options),
      random_(random) {
    for (AgentSetup& member : team) {
        unsent_.problems.push_back(std::move(member.problem));
    }
    if (self_ == leader) {
        missing_ = context_->hosts.size();
        gathered_.resize(missing_);
        receive(self_, Part{std::exchange(unsent_, {})});
    }
}

void CentralAgent::receive(AgentId from, Part message) {
    for (LocalProblem& problem : message.subproblems.problems) {
        const AgentId member = problem.self();
        if (missing_ == 0 || context_->hosts[member] != from || !gathered_[member].agents.empty()) {
            throw ProtocolError("a part came twice, or not from its owner, or not to the leader");
        }
        gathered_[member] = std::move(problem);
        --missing_;
    }
}

void CentralAgent::receive(AgentId from, Decision message) {
    for (const Assignment& assignment : message.values) {
        if (from != leader || context_->hosts[assignment.agent] != self_) {
            throw ProtocolError("a decision was not the leader's, or was for another agent");
        }
    }
    decided_ = std::move(message.values);
}

void CentralAgent::act(Outbox<Messages>& out) {
    if (!unsent_.problems.empty()) {
        out.send(leader, Part{std::exchange(unsent_, {})});
    }
    if (missing_ == 0 && !gathered_.empty()) {
        IdVector<AgentId, LocalProblem> whole = std::exchange(gathered_, {});
        if (options_.has_engines) {
            search_ = std::make_unique<PooledSearch>(std::move(whole), context_->goal, random_);
        } else {
            search_ = std::make_unique<Backjumper>(std::move(whole), random_);
        }
    }
    if (search_) {
        lead(out);
    }
    for (const Assignment& assignment : std::exchange(decided_, {})) {
        out.choose(assignment);
    }
}

void CentralAgent::lead(Outbox<Messages>& out) {
    search_->resume(out);
    if (search_->is_refuted()) {
        out.conclude(Verdict::unsatisfiable);
    } else if (search_->has_solution()) {
        hand_out(search_->values(), out);
        search_.reset();
    }
}

void CentralAgent::hand_out(const IdVector<AgentId, Value>& values, Outbox<Messages>& out) {
    std::map<AgentId, Decision> decisions;
    for (const AgentId member : values.ids()) {
        const AgentId host = context_->hosts[member];
        (host == self_ ? decided_ : decisions[host].values).push_back({member, values[member]});
    }
    for (auto& [host, decision] : decisions) {
        out.send(host, std::move(decision));
    }
}

} // namespace discsp
