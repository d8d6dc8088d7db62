#include "algorithms/protocols/joint/party_state.hpp"

#include <algorithm>

namespace discsp::joint {

PartyState::PartyState(const Team& team) : problem_(team), context_(team.front().context) {
    for (const AgentId agent : context_->hosts.ids()) {
        if (context_->hosts[agent] == agent) {
            hosts_.push_back(agent);
        }
    }
    place_ = place_of_owner(team.front().problem.self());
}

std::size_t PartyState::place_of_owner(AgentId variable) const {
    return static_cast<std::size_t>(std::ranges::lower_bound(hosts_, context_->hosts[variable]) -
                                    hosts_.begin());
}

void PartyState::choose(const sat::LocalPlan& plan, Turn& turn) const {
    for (const auto& [member, slot] : problem_.members) {
        turn.choose({member, plan.values[slot]});
    }
}

SharedValues values_in(const PartialAssignment& assignments) {
    SharedValues values;
    for (const auto& [variable, value] : assignments) {
        values.emplace_hint(values.end(), variable, value);
    }
    return values;
}

PartialAssignment assignments_of(const SharedValues& values) {
    PartialAssignment assignments;
    for (const auto& [variable, value] : values) {
        assignments.push_back({variable, value});
    }
    return assignments;
}

} // namespace discsp::joint
