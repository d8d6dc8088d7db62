#include "problems/generators/building/sizes.hpp"
#include "problems/generators/generators.hpp"
#include "problems/support/random.hpp"

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <numeric>
#include <set>

namespace discsp {
namespace {

using Edges = std::set<std::pair<std::size_t, std::size_t>>;

class GraphDrawer {
public:
    GraphDrawer(const ColouringShape& shape, std::uint64_t seed)
        : shape_(shape), groups_(shape.solvable ? shape.colours : shape.vertices), random_(seed),
          labels_(shape.vertices) {
        std::iota(labels_.begin(), labels_.end(), 0);
        random_.shuffle(labels_); // so that a vertex's number does not give its group away
    }

    /// Redraws until the graph is connected, as Yokoo and Hirayama did. A large sparse graph
    /// would never be, so once the effort is spent it grows from a random spanning tree.
    Edges connected() {
        constexpr std::size_t edges_to_try = 500'000;
        for (std::size_t tries = edges_to_try / (shape_.edges + 1); tries > 0; --tries) {
            if (Edges edges = filled({}); is_connected(edges)) {
                return edges;
            }
        }
        Edges tree;
        for (std::size_t vertex = 1; vertex < shape_.vertices; ++vertex) {
            while (tree.size() < vertex) {
                join(tree, vertex, random_.below(vertex));
            }
        }
        return filled(std::move(tree));
    }

private:
    void join(Edges& edges, std::size_t first, std::size_t second) const {
        if (first % groups_ != second % groups_) {
            edges.insert(std::minmax(labels_[first], labels_[second]));
        }
    }

    Edges filled(Edges edges) {
        while (edges.size() < shape_.edges) {
            const std::size_t first = random_.below(shape_.vertices);
            join(edges, first, random_.below(shape_.vertices));
        }
        return edges;
    }

    [[nodiscard]] bool is_connected(const Edges& edges) const {
        boost::disjoint_sets_with_storage<> components(shape_.vertices);
        std::size_t count = shape_.vertices;
        for (const auto& [first, second] : edges) {
            if (components.find_set(first) != components.find_set(second)) {
                components.union_set(first, second);
                --count;
            }
        }
        return count == 1;
    }

    ColouringShape shape_;
    std::size_t groups_;
    Random random_;
    std::vector<std::size_t> labels_;
};

} // namespace

std::size_t most_edges(const ColouringShape& shape) {
    const std::size_t groups = shape.solvable ? shape.colours : shape.vertices;
    const std::size_t small = shape.vertices / groups;
    const std::size_t larger_groups = shape.vertices % groups;
    return pairs_among(shape.vertices) - larger_groups * pairs_among(small + 1) -
           (groups - larger_groups) * pairs_among(small);
}

Problem generate_colouring(const ColouringShape& shape, std::uint64_t seed) {
    check_count(shape.vertices, limits::variables(), "vertices");
    check_count(shape.colours, limits::domain_size(), "colours");
    check_items(static_cast<double>(shape.edges));
    GraphDrawer drawer(shape, seed);
    if (shape.edges < shape.vertices - 1 || shape.edges > most_edges(shape)) {
        throw InputError(fmt::format(
            "a connected graph of this kind on {} vertices has at least {} edges and at most {}, "
            "not {}",
            shape.vertices, shape.vertices - 1, most_edges(shape), shape.edges));
    }

    Problem problem;
    problem.name = fmt::format("colouring_{}_{}_{}", shape.vertices, shape.edges, shape.colours);
    const DomainPtr colours =
        Domain::range("colours", 0, static_cast<std::int64_t>(shape.colours) - 1);
    for (std::size_t vertex = 1; vertex <= shape.vertices; ++vertex) {
        problem.add_variable(fmt::format("v{}", vertex), colours);
    }
    const RelationPtr different = requirement("a != b", {colours, colours});
    for (const auto& [first, second] : drawer.connected()) {
        problem.constraints.add({.name = fmt::format("edge_{}_{}", first + 1, second + 1),
                                 .scope = {id_at<VariableId>(first), id_at<VariableId>(second)},
                                 .relation = different});
    }
    return problem;
}

} // namespace discsp
