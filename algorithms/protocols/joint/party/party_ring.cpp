#include "algorithms/protocols/joint/party/party_ring.hpp"

#include <algorithm>

namespace discsp::joint {

PartyRing::PartyRing(const Team& team) : context_(team.front().context) {
    for (const AgentId agent : context_->hosts.ids()) {
        if (context_->hosts[agent] == agent) {
            hosts_.push_back(agent);
        }
    }
    place_ = place_of_owner(team.front().problem.self());
}

std::size_t PartyRing::place_of_owner(AgentId variable) const {
    return static_cast<std::size_t>(std::ranges::lower_bound(hosts_, context_->hosts[variable]) -
                                    hosts_.begin());
}

void choose_plan(const TeamProblem& problem, const SlotValues& values, Weight total,
                 const Goal& goal, Turn& turn) {
    std::vector<Assignment> chosen;
    for (const auto& [member, slot] : problem.members) {
        turn.choose(chosen.emplace_back(Assignment{member, values[slot]}));
    }
    turn.report({.latest = {{total, std::move(chosen)}}});
    turn.achieve(total < goal.necessary ? total : infinite);
}

} // namespace discsp::joint
