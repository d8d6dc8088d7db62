#pragma once

#include "problems/local/weighting.hpp"
#include "problems/model/problem.hpp"

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace discsp {

struct Compound;

/// An agent with exactly one variable, which a real agent runs.
struct VirtualAgent {
    /// Where variables are shared, they are no actors. Replicas and a system agent are.
    enum class Role : std::uint8_t { variable, replica, system_agent };

    AgentId owner;
    /// What its value stands for. One that only holds a false constant has none, nor has a
    /// compound.
    std::optional<VariableId> variable;
    /// Whether the variable is someone else's, which this one mirrors for a private constraint.
    bool is_copy;
    DomainPtr domain;
    std::optional<Value> initial_value;
    /// Set if its values are the solutions of its owner's local problem.
    std::shared_ptr<const Compound> compound = nullptr;
    Role role = Role::variable;
    /// From 1, if its owner has several replicas.
    std::size_t replica = 0;
};

/// The solutions of one owner's local problem.
struct Compound {
    struct Member {
        VirtualAgent agent;
        /// Its value in each solution.
        std::shared_ptr<const Projection::Column> column;
    };

    std::vector<Member> members;
    /// What it took to list them.
    std::uint64_t checks = 0;
};

/// Calls `visit(member, value)` for each part of a compound value, or else once for the whole.
template <class Visit>
void for_each_part(const VirtualAgent& agent, Value value, const Visit& visit) {
    if (!agent.compound) {
        return visit(agent, value);
    }
    for (const Compound::Member& member : agent.compound->members) {
        visit(member.agent, (*member.column)[value]);
    }
}

/// A constraint that every virtual agent in its scope knows.
struct SharedConstraint {
    /// The constraint of the problem that it serves.
    ConstraintId origin;
    std::vector<AgentId> scope;
    /// Null for the constraint that keeps a copy equal to its original.
    RelationPtr relation;
    Weighting weighting = {};
};

/// A problem in the form that most papers assume: one variable to each agent, and each constraint
/// known to all whom it binds.
///
/// Each variable becomes a virtual agent, with the variable's index. The holder of a private
/// constraint keeps a copy of each foreign variable in it, so outsiders see only an equality.
struct Network {
    IdVector<AgentId, VirtualAgent> agents;
    IdVector<ConstraintId, SharedConstraint> constraints;
};

/// Throws `InputError` if the constraints join more pairs of variables than the limit.
void check_links(const Problem& problem);

/// Whether the holder of a private constraint gets copies, or constrains the originals.
enum class Sharing : std::uint8_t { by_copies, directly };

/// Without `weightings` every constraint is taken as hard, and is labelled with its index.
Network reformulate(const Problem& problem, const Weightings& weightings = {},
                    Sharing sharing = Sharing::by_copies);

/// The same weightings for the constraints of `problem`, but that none may be cut into pieces.
Weightings kept_whole(Weightings weightings, const Problem& problem);

/// "x", or "x@holder" for a copy, or the owner's name for a compound or a replica, which
/// as a replica adds "#1" and so on.
std::string name_of(const VirtualAgent& agent, const Problem& problem);

/// A constraint of a `Network` had no value for a tuple. Agents do not know its name.
struct ConstraintFault : std::runtime_error {
    ConstraintFault(ConstraintId id, std::span<const Value> values, const std::string& cause)
        : std::runtime_error(cause), constraint(id), tuple(values.begin(), values.end()) {}

    /// The same fault in the words of the problem's file.
    [[nodiscard]] InputError in_terms_of(const Problem& problem, const Network& network) const;

    ConstraintId constraint;
    std::vector<Value> tuple;
};

} // namespace discsp
