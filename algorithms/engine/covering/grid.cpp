#include "algorithms/engine/covering/grid.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace discsp {

Grid Grid::for_tier(const Relation& relation, std::size_t tier, std::size_t replicas) {
    // Each tier refines by the same factor, and a cap keeps the cells few enough to search.
    constexpr double most_growth = 8;
    Grid grid;
    for (const DomainPtr& domain : relation.domains()) {
        const std::size_t size = domain->size();
        const double growth =
            std::pow(static_cast<double>(size), 1 / static_cast<double>(replicas));
        const auto factor = static_cast<std::size_t>(std::clamp(growth + 0.5, 2.0, most_growth));
        std::size_t blocks = factor;
        for (std::size_t finer = 0; finer < tier; ++finer) {
            blocks *= factor;
        }
        blocks = std::min(blocks, size);
        std::vector<RangeSet::Number>& edges = grid.edges_.emplace_back();
        for (std::size_t edge = 0; edge <= blocks; ++edge) {
            edges.push_back(edge * size / blocks);
        }
    }
    return grid;
}

Grid Grid::for_weights(const LocalConstraint& constraint) {
    constexpr std::size_t most_tuples = 1024;
    const Relation& relation = *constraint.relation().source;
    Grid grid;
    for (const DomainPtr& domain : relation.domains()) {
        grid.edges_.add({0, domain->size() / 2, domain->size()});
    }
    if (count_tuples(relation.domains(), most_tuples + 1) > most_tuples) {
        return grid;
    }
    Weight best = grid.sum_of_floors(constraint);
    for (int pass = 0; pass < 2; ++pass) {
        for (std::vector<RangeSet::Number>& edges : grid.edges_) {
            for (RangeSet::Number cut = 1; cut < edges.back(); ++cut) {
                const RangeSet::Number kept = std::exchange(edges[1], cut);
                const Weight sum = grid.sum_of_floors(constraint);
                edges[1] = sum > best ? cut : kept;
                best = std::max(best, sum);
            }
        }
    }
    return grid;
}

Weight Grid::sum_of_floors(const LocalConstraint& constraint) const {
    struct Content {
        Weight floor = infinite;
        std::size_t tuples = 0;
    };
    std::map<Cell, Content> cells;
    SlotValues tuple(edges_.size());
    do {
        Content& content = cells[cell_of(tuple)];
        content = {std::min(content.floor, constraint.weight(tuple)), content.tuples + 1};
    } while (next_tuple(tuple, constraint.relation().source->domains()));
    Weight sum = 0;
    for (const auto& [cell, content] : cells) {
        for (std::size_t left = content.floor < infinite ? content.tuples : 0; left > 0; --left) {
            sum = plus(sum, content.floor);
        }
    }
    return sum;
}

std::size_t Grid::block_of(Slot place, Value value) const {
    const std::vector<RangeSet::Number>& edges = edges_[place];
    return static_cast<std::size_t>(std::ranges::upper_bound(edges, index_of(value)) -
                                    edges.begin()) -
           1;
}

Grid::Cell Grid::cell_of(const SlotValues& tuple) const {
    Cell cell(tuple.size());
    for (const Slot place : tuple.ids()) {
        cell[index_of(place)] = block_of(place, tuple[place]);
    }
    return cell;
}

} // namespace discsp
