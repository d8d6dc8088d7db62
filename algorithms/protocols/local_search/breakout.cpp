#include "algorithms/protocols/local_search/breakout.hpp"

#include <algorithm>

namespace discsp {

// Any two agents of a component are joined through its first one.
IdVector<AgentId, Briefing> bound_distances(const SharingGraph& graph) {
    IdVector<AgentId, Briefing> briefings(graph.size());
    for (const SharingGraph::Component& component : graph.components()) {
        const std::uint64_t longest_path = component.agents.size() - 1;
        for (const AgentId agent : component.agents) {
            briefings[agent].distance_bound =
                graph.is_exact() ? std::min(2 * component.depth, longest_path) : longest_path;
        }
    }
    return briefings;
}

} // namespace discsp
