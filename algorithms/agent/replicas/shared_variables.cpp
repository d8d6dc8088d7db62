#include "algorithms/agent/replicas/shared_variables.hpp"

#include <algorithm>

namespace discsp {

bool SharedVariables::is_well_formed() const {
    const auto is_member = [this](MemberId id) { return index_of(id) < members.size(); };
    const auto is_variable = [this](AgentId id) { return index_of(id) < variables.size(); };
    return std::ranges::all_of(variables,
                               [&](const Variable& variable) {
                                   return is_member(variable.owner) &&
                                          std::ranges::all_of(variable.modifiers, is_member) &&
                                          index_of(variable.initial_value.value_or(Value{0})) <
                                              variable.domain_size;
                               }) &&
           std::ranges::all_of(members, [&](const Member& member) {
               return std::ranges::all_of(member.constrained, is_variable) &&
                      std::ranges::is_sorted(member.constrained) &&
                      std::ranges::includes(member.constrained, member.alone);
           });
}

SharedVariables SharedVariables::reordered(const IdVector<MemberId, MemberId>& places) const {
    SharedVariables sharing = *this;
    for (Variable& variable : sharing.variables) {
        variable.owner = places[variable.owner];
        for (MemberId& modifier : variable.modifiers) {
            modifier = places[modifier];
        }
    }
    for (const MemberId member : members.ids()) {
        sharing.members[places[member]] = members[member];
    }
    return sharing;
}

} // namespace discsp
