#pragma once

#include "algorithms/core/sharing_graph.hpp"

namespace discsp {

/// An order of small induced width. Last comes the agent whose neighbours lack the fewest links
/// among themselves; those links are added, and so on. Where the tables of that order would be
/// large, further tries weigh each link by its domains, and the order with the fewest cells wins.
///
/// The work is linear in the size of the graph, up to a logarithm: once an allowance is spent, the
/// agents that are left go first, by maximum cardinality.
///
/// The first `given` agents keep their places.
Ranks rank_by_min_fill(const SharingGraph& graph, std::size_t given = 0);

} // namespace discsp
