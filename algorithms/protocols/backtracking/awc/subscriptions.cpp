#include "algorithms/protocols/backtracking/awc/subscriptions.hpp"

#include "problems/support/sorted.hpp"

#include <algorithm>
#include <utility>

namespace discsp {

Subscriptions::Subscriptions(const Team& team)
    : self_(team.front().problem.self()), context_(team.front().context) {
    for (const AgentSetup& member : team) {
        for (const AgentId other : member.problem.neighbours()) {
            if (!is_own(other)) {
                followed_.insert(other);
                roles_[member.problem.self()].told.try_emplace(host_of(other));
            }
        }
    }
}

void Subscriptions::check_news(AgentId from, const PartialAssignment& values) const {
    for (const Assignment& assignment : values) {
        if (host_of(assignment.agent) != from || !followed_.contains(assignment.agent)) {
            throw ProtocolError(
                "a value came for a variable without a link, or not from its owner");
        }
    }
}

void Subscriptions::add_links(AgentId from, const AddLinks& request) {
    for (const Assignment& assignment : request.wanted) {
        if (!is_own(assignment.agent)) {
            throw ProtocolError("a link was asked for to another agent's variable");
        }
        roles_[assignment.agent].told.try_emplace(from);
        touched_.insert(assignment.agent);
    }
}

void Subscriptions::post(Assignment assignment, std::uint64_t priority) {
    VariableRoles& roles_of = roles_[assignment.agent];
    roles_of.now = {assignment.value, priority};
    if (!roles_of.told.empty()) {
        touched_.insert(assignment.agent);
    }
}

std::map<AgentId, Subscriptions::Bulletin> Subscriptions::take_bulletins() {
    std::map<AgentId, Bulletin> bulletins;
    for (const AgentId variable : std::exchange(touched_, {})) {
        VariableRoles& roles_of = roles_[variable];
        for (auto& [host, told] : roles_of.told) {
            if (std::exchange(told, roles_of.now) != roles_of.now) {
                bulletins[host].values.push_back({variable, roles_of.now.value});
                bulletins[host].priorities.push_back(roles_of.now.priority);
            }
        }
    }
    return bulletins;
}

std::map<AgentId, AddLinks> Subscriptions::requests_for(const Nogood& nogood) {
    if (std::ranges::none_of(nogood, [&](Assignment each) { return is_own(each.agent); })) {
        throw ProtocolError("a nogood was sent to an agent that is not in it");
    }
    std::map<AgentId, AddLinks> requests;
    for (const Assignment& assignment : nogood) {
        if (!is_own(assignment.agent) && followed_.insert(assignment.agent).second) {
            requests[host_of(assignment.agent)].wanted.push_back(assignment);
        }
    }
    return requests;
}

std::vector<AgentId> Subscriptions::others_in(const Nogood& nogood) const {
    std::vector<AgentId> hosts;
    for (const Assignment& assignment : nogood) {
        if (!is_own(assignment.agent)) {
            hosts.push_back(host_of(assignment.agent));
        }
    }
    sort_and_drop_repeats(hosts);
    return hosts;
}

} // namespace discsp
