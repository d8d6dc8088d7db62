#pragma once

#include "algorithms/agent/agent.hpp"

#include <map>
#include <vector>

namespace discsp {

/// All that one real agent knows, as one problem. A copy is merged with its original, so each
/// variable is known by the id of the virtual agent that decides it.
struct TeamProblem {
    struct Variable {
        AgentId id;
        std::uint32_t domain_size;
        std::optional<Value> initial_value = std::nullopt;
        bool is_own = false;
        /// Whether another agent knows of it too.
        bool is_shared = false;
    };

    explicit TeamProblem(const Team& team);

    IdVector<Slot, Variable> variables;
    std::map<AgentId, Slot> slots;
    /// A cost that several agents know is only with the owner of its first variable. A hard
    /// constraint is with each, and is a duplicate with all but the first.
    std::vector<LocalConstraint> constraints;
    /// The team's virtual agents, and the variable that each stands for.
    std::map<AgentId, Slot> members;
};

} // namespace discsp
