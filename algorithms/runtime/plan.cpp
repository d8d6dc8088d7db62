#include "algorithms/runtime/plan.hpp"

#include "algorithms/ordering/ordering.hpp"
#include "problems/support/assert.hpp"

#include <array>
#include <set>

namespace discsp {

Plan make_plan(const RunOptions& run_options, const IdVector<AgentId, AgentId>& owners,
               const std::function<SharingGraph()>& draw_graph, std::optional<Ranks> ranks) {
    const Algorithm& algorithm = *run_options.algorithm;
    const bool needs_graph = (algorithm.rank != nullptr && !ranks) || algorithm.brief != nullptr;
    SharingGraph graph = needs_graph ? draw_graph() : SharingGraph(0);
    if (needs_graph && algorithm.has_teams) {
        const RunContext given = RunContext::of(owners);
        graph.connect(graph.agents(), [&](AgentId agent) {
            return std::array{agent, given.hosts[agent]};
        });
    }
    const std::size_t agents = owners.size();
    if (!ranks) {
        ranks = algorithm.rank != nullptr ? algorithm.rank(graph, run_options.settings)
                                          : rank_as_written(agents);
    }
    Plan plan{std::move(*ranks), IdVector<AgentId, Briefing>(agents), {}};
    DISCSP_ASSERT(std::set(plan.ranks.begin(), plan.ranks.end()).size() == agents);
    if (algorithm.brief != nullptr) {
        // It sees the agents in their order, so a tree can follow from that.
        IdVector<AgentId, Briefing> ranked = algorithm.brief(graph.renamed(plan.ranks));
        for (const AgentId agent : owners.ids()) {
            plan.briefings[agent] = std::move(ranked[plan.ranks[agent]]);
        }
    }
    IdVector<AgentId, AgentId> ranked_owners(agents);
    for (const AgentId agent : owners.ids()) {
        ranked_owners[plan.ranks[agent]] = owners[agent];
    }
    plan.context = RunContext::of(ranked_owners);
    return plan;
}

} // namespace discsp
