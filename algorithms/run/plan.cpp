#include "algorithms/run/plan.hpp"

#include "algorithms/parts/ordering.hpp"

namespace discsp {

Plan make_plan(const Rules& rules, std::size_t agents,
               const std::function<SharingGraph()>& draw_graph) {
    const Algorithm& algorithm = *rules.algorithm;
    const bool needs_graph = algorithm.rank != nullptr || algorithm.brief != nullptr;
    const SharingGraph graph = needs_graph ? draw_graph() : SharingGraph(0);
    return {
        algorithm.rank != nullptr ? algorithm.rank(graph, rules.settings) : rank_as_written(agents),
        algorithm.brief != nullptr ? algorithm.brief(graph) : IdVector<AgentId, Briefing>(agents)};
}

} // namespace discsp
