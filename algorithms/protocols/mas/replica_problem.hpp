#pragma once

#include "algorithms/agent/replicas/replica_layout.hpp"
#include "algorithms/engine/covering/local_space.hpp"
#include "algorithms/protocols/mas/mas_options.hpp"

namespace discsp::mas {

/// What one replica knows and may do: its member's variables, and its member's constraints at its
/// own level of abstraction.
struct ReplicaProblem {
    struct HeldConstraint {
        SetConstraint constraint;
        /// Its variables that the member may not modify. It waits until they have one value.
        std::vector<Slot> awaited;
    };

    /// `layout` must outlive it. Throws `ProtocolError` if `problem` is not a replica's.
    ReplicaProblem(const LocalProblem& problem, const ReplicaLayout& layout,
                   const MasOptions& options);

    [[nodiscard]] AgentId self() const { return variables[own_slot]; }
    [[nodiscard]] std::optional<Slot> slot_of(AgentId variable) const {
        return find_slot(variables, variable);
    }

    [[nodiscard]] bool owns(Slot slot) const {
        return slot != own_slot && layout.host_of(variables[slot]) == member;
    }

    /// Of a member's replicas only the last does.
    [[nodiscard]] bool maintains_consistency() const {
        return options.consistency != MasOptions::Consistency::off && !next_sibling;
    }

    /// Parts on its own variables, in the order of their slots, and a condition on the others.
    [[nodiscard]] LocalNogood localise(const Product& nogood) const;

    const ReplicaLayout& layout;
    MasOptions options;
    MemberId member;
    /// The member's next replica, if this is not the last.
    std::optional<AgentId> next_sibling;
    IdVector<Slot, AgentId> variables;
    /// The initial ones. Without costs, the cost variable has only 0.
    Box domains;
    /// The cost variable is among the first if there are costs, and never among the second.
    IdVector<Slot, bool> is_modifiable;
    IdVector<Slot, bool> takes_sets;
    std::vector<HeldConstraint> held;
};

} // namespace discsp::mas
