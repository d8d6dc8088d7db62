#include "actors/nodes/placement.hpp"

#include "algorithms/parts/ordering.hpp"

#include <algorithm>
#include <array>
#include <functional>

namespace discsp {
namespace {

SharingGraph graph_of_owners(const Run& run, std::size_t owners) {
    std::vector<std::array<AgentId, 2>> links;
    for (const AgentId agent : run.agents.ids()) {
        for (const AgentId other : run.agents[agent].problem.neighbours()) {
            if (run.owners[agent] < run.owners[other]) {
                links.push_back({run.owners[agent], run.owners[other]});
            }
        }
    }
    SharingGraph graph(owners);
    graph.connect(links, std::identity());
    return graph;
}

/// Cuts an order in which neighbours are close into equal stretches, and then lets each owner
/// move to the station that has most of its neighbours, while there is room.
class Partition {
public:
    Partition(SharingGraph graph, IdVector<AgentId, std::size_t> weights, std::size_t total,
              std::size_t stations)
        : graph_(std::move(graph)), weights_(std::move(weights)), homes_(graph_.size()),
          loads_(stations), most_load_(total / stations + total / stations / 20) {
        const Ranks ranks = rank_by_cardinality(graph_);
        std::vector<AgentId> order(graph_.size());
        for (const AgentId owner : graph_.agents()) {
            order[index_of(ranks[owner])] = owner;
        }
        std::size_t placed = 0;
        for (const AgentId owner : order) {
            const std::size_t middle = placed + weights_[owner] / 2;
            homes_[owner] = id_at<StationId>(std::min(middle * stations / total, stations - 1));
            loads_[homes_[owner]] += weights_[owner];
            placed += weights_[owner];
        }
        constexpr int passes = 4;
        for (int pass = 0; pass < passes; ++pass) {
            std::ranges::for_each(order, [&](AgentId owner) { resettle(owner); });
        }
    }

    [[nodiscard]] StationId home(AgentId owner) const { return homes_[owner]; }

private:
    void resettle(AgentId owner) {
        pull_.assign(loads_.size(), 0);
        for (const AgentId neighbour : graph_.neighbours(owner)) {
            ++pull_[homes_[neighbour]];
        }
        StationId& home = homes_[owner];
        for (const StationId other : loads_.ids()) {
            if (pull_[other] > pull_[home] && loads_[other] + weights_[owner] <= most_load_) {
                loads_[home] -= weights_[owner];
                home = other;
                loads_[home] += weights_[owner];
            }
        }
    }

    SharingGraph graph_;
    IdVector<AgentId, std::size_t> weights_;
    IdVector<AgentId, StationId> homes_;
    IdVector<StationId, std::size_t> loads_;
    IdVector<StationId, std::size_t> pull_;
    std::size_t most_load_;
};

} // namespace

Seating place(const Run& run, std::size_t stations) {
    Seating seating{static_cast<std::uint32_t>(stations), {}};
    if (run.agents.empty()) {
        return seating;
    }
    IdVector<AgentId, std::size_t> weights(index_of(std::ranges::max(run.owners)) + 1);
    for (const AgentId owner : run.owners) {
        ++weights[owner];
    }
    const Partition partition(graph_of_owners(run, weights.size()), weights, run.agents.size(),
                              stations);
    for (const AgentId agent : run.agents.ids()) {
        seating.seats.add(
            {partition.home(run.owners[agent]), run.agents[agent].problem.domain_size});
    }
    return seating;
}

} // namespace discsp
