#pragma once

#include "algorithms/core/settings.hpp"
#include "algorithms/core/sharing_graph.hpp"

namespace discsp {

/// The order in which the variables were written.
Ranks rank_as_written(std::size_t agents);

/// Maximum cardinality: next comes the agent with the most neighbours already placed, and among
/// those the one with the most neighbours. Conflicts then show early, between nearby agents.
/// The first `given` agents keep their places.
Ranks rank_by_cardinality(const SharingGraph& graph, std::size_t given = 0);

/// The setting `order`, which chooses between those two.
Setting order_setting();
Ranks rank_by_setting(const SharingGraph& graph, const Settings& settings);

} // namespace discsp
