#include "algorithms/protocols/synchronous/cpa_token.hpp"

#include "problems/support/assert.hpp"

#include <utility>

namespace discsp {

CpaToken::CpaToken(AgentSetup setup, Checking checking, Random random)
    : agents_(setup.briefing.agents), domain_size_(setup.problem.domain_size),
      first_value_(first_value(setup.problem, random)),
      agent_view_(std::move(setup.problem.agents)),
      checker_(std::move(setup.problem.constraints), agent_view_, checking),
      holds_cpa_(index_of(self()) == 0) {}

IdVector<AgentId, Briefing> CpaToken::brief(const SharingGraph& graph) {
    IdVector<AgentId, Briefing> briefings(graph.size(), {.agents = graph.size()});
    return briefings;
}

void CpaToken::take(AgentId from, PartialAssignment cpa) {
    if (index_of(from) + 1 != index_of(self())) {
        throw ProtocolError("a CPA did not come from the agent before");
    }
    hold(std::move(cpa), index_of(self()));
    tried_ = 0;
    for (const Slot slot : agent_view_.slots()) {
        if (const AgentId agent = agent_view_.agent(slot);
            agent < self() &&
            std::exchange(agent_view_[slot], value_of(agent)) != value_of(agent)) {
            checker_.notice(slot);
        }
    }
}

void CpaToken::take_back(AgentId from, PartialAssignment cpa) {
    if (from <= self() || tried_ == 0) {
        throw ProtocolError("a CPA came back that was never sent");
    }
    hold(std::move(cpa), index_of(self()) + 1);
    cpa_.pop_back();
}

/// Assignments are in ascending order of agent, so the last one shows whether any is missing.
void CpaToken::hold(PartialAssignment cpa, std::size_t expected_size) {
    if (holds_cpa_ || cpa.size() != expected_size || index_of(cpa.back().agent) + 1 != cpa.size()) {
        throw ProtocolError("a CPA came out of turn, or for other agents");
    }
    holds_cpa_ = true;
    cpa_ = std::move(cpa);
}

std::optional<Value> CpaToken::next_value() {
    return tried_ < domain_size_ ? std::optional(nth_value(tried_++, first_value_)) : std::nullopt;
}

const LocalConstraint* CpaToken::first_violated(Value value, Turn& turn) {
    agent_view_[own_slot] = value;
    return checker_.check(agent_view_.values(), turn).violated;
}

void CpaToken::others_in(const LocalConstraint& constraint, std::vector<Assignment>& result) const {
    result.clear();
    for (const Slot slot : constraint.scope()) {
        if (slot != own_slot) {
            result.push_back({agent_view_.agent(slot), agent_view_.values()[slot]});
        }
    }
}

PartialAssignment CpaToken::release_down_to(AgentId last) {
    DISCSP_ASSERT(holds_cpa_ && last <= self());
    holds_cpa_ = false;
    cpa_.resize(index_of(last) + 1);
    return std::exchange(cpa_, {});
}

} // namespace discsp
