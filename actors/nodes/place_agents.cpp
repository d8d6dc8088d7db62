#include "actors/nodes/place_agents.hpp"

#include "algorithms/ordering/partition.hpp"

#include <algorithm>
#include <array>
#include <functional>

namespace discsp {
namespace {

SharingGraph graph_of_hosts(const Run& run) {
    const IdVector<AgentId, AgentId>& hosts = run.run_options.context->hosts;
    std::vector<std::array<AgentId, 2>> links;
    for (const AgentId agent : run.agents.ids()) {
        for (const AgentId other : run.agents[agent].problem.neighbours()) {
            if (hosts[agent] != hosts[other]) {
                links.push_back({hosts[agent], hosts[other]});
            }
        }
    }
    SharingGraph graph(hosts.size());
    graph.connect(links, std::identity());
    return graph;
}

} // namespace

Placement place(const Run& run, std::size_t stations) {
    Placement placement{static_cast<std::uint32_t>(stations), {}};
    if (run.agents.empty()) {
        return placement;
    }
    const IdVector<AgentId, AgentId>& hosts = run.run_options.context->hosts;
    IdVector<AgentId, std::size_t> weights(hosts.size());
    for (const AgentId host : hosts) {
        ++weights[host];
    }
    const auto homes = partition(graph_of_hosts(run), weights, stations);
    for (const AgentId agent : run.agents.ids()) {
        placement.seats.add(
            {id_at<StationId>(homes[hosts[agent]]), run.agents[agent].problem.domain_size});
    }
    return placement;
}

} // namespace discsp
