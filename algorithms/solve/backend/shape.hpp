#pragma once

#include "algorithms/core/sharing_graph.hpp"
#include "problems/support/fields.hpp"

#include <limits>
#include <vector>

namespace discsp {

/// Work as `auto` estimates it. A step is about one look-up in a constraint's table.
using Steps = double;

inline constexpr Steps out_of_reach = std::numeric_limits<Steps>::infinity();

/// All that `auto` knows of a problem or a part of one. It follows from scopes, holders, the
/// form of formulas and the sizes of domains, and never from what a constraint allows.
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
    std::size_t copies = 0;
    /// What the engines of all agents would take.
    double clauses = 0;
    /// The same under `cdcl`, whose sums need none.
    double clauses_beside_sums = 0;
    /// The constraints on several variables, those of them that integer programming is poor at, and
    /// those that share a resource among tasks.
    std::size_t wide = 0;
    std::size_t nonlinear = 0;
    std::size_t schedules = 0;
    /// The hard ones on several variables that are more than a comparison of sums.
    std::size_t logical = 0;
    /// A cost counts once, or if it is a sum of variables, once for each.
    std::size_t cost_terms = 0;
    /// The most real agents that have actors in one component.
    std::size_t owners = 0;
    /// Whether the width is that of a graph with links that may not be real.
    bool is_overstated = false;

    void add(const Shape& other);

    static constexpr std::tuple fields{field("actors", &Shape::actors),
                                       field("components", &Shape::components),
                                       field("constraints", &Shape::constraints),
                                       field("incidences", &Shape::incidences),
                                       field("largest_domain", &Shape::largest_domain),
                                       field("most_tuples", &Shape::most_tuples),
                                       field("width", &Shape::width),
                                       field("elimination", &Shape::elimination),
                                       field("copies", &Shape::copies),
                                       field("clauses", &Shape::clauses),
                                       field("clauses_beside_sums", &Shape::clauses_beside_sums),
                                       field("wide", &Shape::wide),
                                       field("nonlinear", &Shape::nonlinear),
                                       field("schedules", &Shape::schedules),
                                       field("logical", &Shape::logical),
                                       field("cost_terms", &Shape::cost_terms),
                                       field("owners", &Shape::owners),
                                       field("is_overstated", &Shape::is_overstated)};
};

/// For each agent of `graph`, itself and the table that it would join in the order of `ranks`.
IdVector<AgentId, Shape> bucket_shapes(const SharingGraph& graph, const Ranks& ranks);

/// `constraint` is among the agents of `graph`.
Shape constraint_shape(const SharedConstraint& constraint, const SharingGraph& graph);

/// Numbers the connected components from 0, in the order of their first variables.
IdVector<VariableId, std::size_t> number_components(const Problem& problem);

} // namespace discsp
