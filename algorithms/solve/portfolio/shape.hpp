#pragma once

#include "algorithms/core/sharing_graph.hpp"
#include "problems/local/pricing.hpp"

#include <limits>
#include <vector>

namespace discsp::automatic {

/// Work as `auto` estimates it. A step is about one look-up in a constraint's table.
using Steps = double;

inline constexpr Steps out_of_reach = std::numeric_limits<Steps>::infinity();

/// All that `auto` knows of a problem or a part of one. It follows from scopes, holders and the
/// sizes of domains, and never from what a constraint allows.
struct Shape {
    /// Variables, and the copies that private constraints need.
    std::size_t actors = 0;
    std::size_t components = 0;
    std::size_t constraints = 0;
    /// The sum of the constraints' arities.
    std::size_t incidences = 0;
    std::size_t largest_domain = 0;
    /// The most tuples that one constraint ranges over.
    double most_tuples = 0;
    /// The induced width of a min-fill order. It is a lower bound if elimination is out of reach.
    std::size_t width = 0;
    /// What `dpop` would take.
    Steps elimination = 0;

    void add(const Shape& other);
};

/// What a graph alone tells, which is nothing of constraints. It counts as one component.
Shape shape_of(const SharingGraph& graph);

/// Variables and constraints that share nothing with the rest of a problem.
struct Component {
    std::vector<VariableId> variables;
    std::vector<ConstraintId> constraints;
    Shape shape;

    void add(const Component& other);
};

/// The constraints on no variable go with the first. There is always at least one.
std::vector<Component> survey(const Problem& problem, const Weightings& weightings);

} // namespace discsp::automatic
