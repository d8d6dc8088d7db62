#pragma once

#include "algorithms/runtime/run.hpp"

#include <functional>

namespace discsp {

/// What the broker decides before a run, for each agent in the order given.
struct Plan {
    Ranks ranks;
    IdVector<AgentId, Briefing> briefings;
    /// In terms of the ids that the agents run under.
    RunContext context;
};

/// `owners` has the owner of each agent. `draw_graph` is called only if the algorithm has a use for
/// the graph. The order is the algorithm's own, unless `ranks` are given.
Plan make_plan(const RunOptions& run_options, const IdVector<AgentId, AgentId>& owners,
               const std::function<SharingGraph()>& draw_graph,
               std::optional<Ranks> ranks = std::nullopt);

} // namespace discsp
