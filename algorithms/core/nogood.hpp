#pragma once

#include "problems/local/local_problem.hpp"
#include "problems/support/fields.hpp"

#include <cstddef>
#include <cstdint>
#include <vector>

namespace discsp {

/// An agent's variable with one value.
struct Assignment {
    AgentId agent;
    Value value;

    bool operator==(const Assignment&) const = default;

    static constexpr std::tuple fields{field("agent", &Assignment::agent),
                                       field("value", &Assignment::value)};
};

/// Assignments that no solution contains all of, in ascending order of agent.
using Nogood = std::vector<Assignment>;

/// Assignments in ascending order of agent, with no claim that they fail. It is validated and
/// traced as a nogood is.
struct PartialAssignment : std::vector<Assignment> {};

/// An assignment in the numbering of the agent that holds it.
struct Condition {
    Slot slot;
    Value value;

    [[nodiscard]] bool holds(const SlotValues& values) const { return values[slot] == value; }
    bool operator==(const Condition&) const = default;
};

/// A well-spread hash of an id and a value. Sums of these hash a set, whatever its order.
template <Id T>
constexpr std::size_t hash_of(T id, Value value) {
    const std::uint64_t spread = (index_of(id) << 32U | index_of(value)) * 0x9e3779b97f4a7c15U;
    return (spread ^ spread >> 29U) * 0xbf58476d1ce4e5b9U;
}

struct NogoodHash {
    std::size_t operator()(const Nogood& nogood) const {
        std::size_t hash = 0;
        for (const Assignment& assignment : nogood) {
            hash += hash_of(assignment.agent, assignment.value);
        }
        return hash;
    }
};

} // namespace discsp
