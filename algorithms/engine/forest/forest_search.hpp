#pragma once

#include "algorithms/engine/forest/factor_graph.hpp"

#include <set>

namespace discsp::forest {

/// Values for all variables under one question, and the moves that change them.
///
/// A move frees variables whose pairs form a tree, and gives them their best values by dynamic
/// programming. For any other constraint it assumes that their effects add up, and one that is
/// slow to evaluate it mostly leaves out. So the result is
/// evaluated, and may be taken back.
class ForestSearch {
public:
    /// All must outlive it. A variable with no start in its box gets a random value.
    ForestSearch(FactorGraph& graph, const engine::Question& question, Random& random, Turn& turn);

    [[nodiscard]] const SlotValues& values() const { return values_; }
    /// With prices, costs of change and penalties.
    [[nodiscard]] double cost() const { return cost_; }
    [[nodiscard]] const std::set<FactorId>& broken() const { return broken_; }

    /// Solves a tree of up to `size` variables around `root`, unless that makes things worse.
    /// Whether the cost fell.
    bool descend(Slot root, std::size_t size);

    /// The same with a random value for `root`, whatever comes of it.
    void perturb(Slot root, std::size_t size);

    void raise_penalties();

    void assign(const SlotValues& values);

private:
    struct Node {
        Slot slot;
        std::size_t parent;
        /// For each value, the least cost of the subtree.
        std::vector<double> costs = {};
        /// For each value of the parent, the best of its own.
        std::vector<Value> choices = {};
    };

    using Changes = std::vector<std::pair<Slot, Value>>;

    void grow_tree(Slot root, std::size_t size);
    void add_own_costs(Node& node, bool heeds_slow_factors);
    void pass_to_parent(Node& node);
    /// What the tree's variables should become.
    Changes solve_tree(std::optional<Value> root_value);
    /// Gives the changes that undo these.
    Changes apply(Changes changes);
    void assess(FactorId id);

    FactorGraph& graph_;
    const engine::Question& question_;
    Random& random_;
    Turn& turn_;
    SlotValues values_;
    /// Prices and costs of change, for each value.
    IdVector<Slot, std::vector<double>> charges_;
    IdVector<FactorId, double> factor_costs_;
    std::set<FactorId> broken_;
    double cost_ = 0;
    /// Parents come first.
    std::vector<Node> tree_;
    IdVector<Slot, bool> is_in_tree_;
};

} // namespace discsp::forest
