#pragma once

#include "actors/parties/broker/directory.hpp"

#include <optional>

namespace discsp {

/// Some members of a directory, numbered from 0 in the order given.
class Selection {
public:
    Selection(const Directory& directory, const std::vector<AgentId>& members)
        : members_(members.begin(), members.end()), places_(directory.members.size()) {
        for (const AgentId place : members_.ids()) {
            places_[members_[place]] = place;
        }
    }

    [[nodiscard]] const IdVector<AgentId, AgentId>& members() const { return members_; }
    [[nodiscard]] bool contains(AgentId member) const { return places_[member].has_value(); }
    [[nodiscard]] AgentId place_of(AgentId member) const { return places_[member].value(); }

private:
    IdVector<AgentId, AgentId> members_;
    IdVector<AgentId, std::optional<AgentId>> places_;
};

} // namespace discsp
