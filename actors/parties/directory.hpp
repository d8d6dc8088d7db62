#pragma once

#include "actors/wire/frames.hpp"
#include "algorithms/core/sharing_graph.hpp"

#include <array>
#include <map>

namespace discsp {

using Declarations = IdVector<StationId, frame::Declaration>;

/// In quotes.
std::string party_name(const frame::Declaration& declaration);

/// The virtual agents that the parties have declared, and who owns, copies and hears of what. They
/// are listed by their parties' names, so the order in which those came does not matter.
struct Directory {
    struct Member {
        Seat seat;
        frame::Role role;
        /// Itself, unless it is a copy.
        AgentId original;
    };

    struct Ownership {
        StationId party;
        const frame::Mention* mention;
        AgentId agent;
    };

    /// `given` must outlive it. Throws `InputError`, naming both sides, if they disagree.
    explicit Directory(const Declarations& given);

    /// Links all the agents of a party that has not told its scopes. Throws `InputError` if that
    /// makes too many links.
    [[nodiscard]] SharingGraph graph() const;

    const Declarations& declarations;
    IdVector<AgentId, Member> members;
    IdVector<StationId, std::vector<AgentId>> agents_of;
    std::map<std::string_view, StationId> by_name;
    std::map<std::string, Ownership> owned;
    std::vector<std::array<AgentId, 2>> equalities;

private:
    void enrol(StationId party);
    void connect(StationId party);
    [[nodiscard]] std::vector<std::vector<AgentId>> groups_of(StationId party) const;
    [[nodiscard]] const Ownership& ownership_of(const frame::Mention& mention,
                                                const frame::Declaration& by) const;
};

} // namespace discsp
