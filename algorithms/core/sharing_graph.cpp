#include "algorithms/core/sharing_graph.hpp"

#include "problems/support/interruption.hpp"
#include "problems/support/sorted.hpp"

#include <algorithm>
#include <functional>

namespace discsp {

SharingGraph::SharingGraph(std::size_t count) : neighbours_(count), domain_sizes_(count, 2) {
    for (const AgentId agent : agents()) {
        originals_.add(agent);
    }
}

SharingGraph::SharingGraph(const Network& network) : SharingGraph(network.agents.size()) {
    connect(network.constraints, std::mem_fn(&SharedConstraint::scope));
    for (const AgentId agent : agents()) {
        domain_sizes_[agent] = network.agents[agent].domain->size();
    }
    for (const SharedConstraint& constraint : network.constraints) {
        if (!constraint.relation) {
            originals_[constraint.scope.back()] = constraint.scope.front();
        }
    }
}

SharingGraph SharingGraph::renamed(const Ranks& ranks) const {
    SharingGraph graph(size());
    graph.is_exact_ = is_exact_;
    for (const AgentId agent : agents()) {
        graph.describe(ranks[agent], domain_sizes_[agent], ranks[originals_[agent]]);
        interruption_point(1 + neighbours_[agent].size());
        std::vector<AgentId>& list = graph.neighbours_[ranks[agent]] = neighbours_[agent];
        for (AgentId& other : list) {
            other = ranks[other];
        }
    }
    for (std::vector<AgentId> group : large_groups_) {
        std::ranges::transform(group, group.begin(), [&](AgentId agent) { return ranks[agent]; });
        graph.add_group(group);
    }
    graph.drop_repeats();
    return graph;
}

void SharingGraph::add_group(std::span<const AgentId> members) {
    if (members.size() <= largest_listed_group) {
        interruption_point(members.size() * members.size());
        for (std::size_t at = 1; at < members.size(); ++at) {
            for (const AgentId other : members.first(at)) {
                link(members[at], other);
            }
        }
        return;
    }
    std::vector<AgentId>& group = large_groups_.emplace_back(members.begin(), members.end());
    interruption_point(group.size());
    std::ranges::sort(group);
    for (std::size_t at = 1; at < group.size(); ++at) {
        link(group[at], group.front());
        link(group[at], group[at - 1]);
    }
}

void SharingGraph::link(AgentId one, AgentId other) {
    if (one != other) {
        neighbours_[one].push_back(other);
        neighbours_[other].push_back(one);
    }
}

void SharingGraph::drop_repeats() {
    for (std::vector<AgentId>& list : neighbours_) {
        interruption_point(1 + list.size());
        sort_and_drop_repeats(list);
    }
}

std::vector<SharingGraph::Component> SharingGraph::components() const {
    std::vector<AgentId> starts;
    starts.reserve(size());
    for (const AgentId agent : agents()) {
        starts.push_back(agent);
    }
    std::ranges::stable_sort(starts, std::greater(),
                             [&](AgentId agent) { return neighbours_[agent].size(); });

    constexpr std::uint64_t unreached = ~std::uint64_t{0};
    IdVector<AgentId, std::uint64_t> distance(size(), unreached);
    std::vector<Component> found;
    for (const AgentId start : starts) {
        if (distance[start] != unreached) {
            continue;
        }
        distance[start] = 0;
        std::vector<AgentId> queue{start};
        for (std::size_t next = 0; next < queue.size(); ++next) {
            for (const AgentId neighbour : neighbours_[queue[next]]) {
                if (distance[neighbour] == unreached) {
                    distance[neighbour] = distance[queue[next]] + 1;
                    queue.push_back(neighbour);
                }
            }
        }
        const std::uint64_t depth = distance[queue.back()];
        found.push_back({std::move(queue), depth});
    }
    return found;
}

} // namespace discsp
