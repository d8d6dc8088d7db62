#include "algorithms/engine/forest/forest_search.hpp"

#include "problems/support/sorted.hpp"

#include <algorithm>
#include <cmath>

namespace discsp::forest {
namespace {

Value draw_value(engine::Range range, Random& random) {
    return id_at<Value>(random.between(index_of(range.low), index_of(range.high)));
}

/// Of equal costs it takes the first from `offset` on, round the end.
std::size_t place_of_least(std::span<const double> costs, std::size_t offset) {
    const auto middle = costs.begin() + static_cast<std::ptrdiff_t>(offset);
    const auto later = std::min_element(middle, costs.end());
    const auto earlier = std::min_element(costs.begin(), middle);
    return static_cast<std::size_t>((*earlier < *later ? earlier : later) - costs.begin());
}

} // namespace

ForestSearch::ForestSearch(FactorGraph& graph, const engine::Question& question, Random& random,
                           Turn& turn)
    : graph_(graph), question_(question), random_(random), turn_(turn), values_(question.start),
      charges_(values_.size(), std::vector<double>()), factor_costs_(graph.factors.size()),
      is_in_tree_(values_.size()) {
    for (const Slot slot : values_.ids()) {
        const engine::Range range = question.box[slot];
        const bool has_start = range.contains(values_[slot]);
        values_[slot] = has_start ? values_[slot] : draw_value(range, random);
        const double change_cost = has_start ? question.change_costs[slot] : 0;
        charges_[slot].resize(index_of(range.high) + 1, HUGE_VAL);
        for (std::size_t at = index_of(range.low); at <= index_of(range.high); ++at) {
            // A far value costs a little more than a near one.
            const auto steps = static_cast<double>(at) - static_cast<double>(values_[slot]);
            charges_[slot][at] = steps == 0 ? 0 : change_cost * (1 + std::abs(steps) / most_values);
        }
    }
    for (const AmountOn<Slot>& price : question.prices) {
        std::vector<double>& charges = charges_[price.variable];
        for (const Value value : IdRange<Value>(charges.size())) {
            charges[index_of(value)] += price.at(value);
        }
    }
    for (const FactorId id : graph.factors.ids()) {
        assess(id);
    }
}

bool ForestSearch::descend(Slot root, std::size_t size) {
    const double before = cost_;
    grow_tree(root, size);
    Changes undoing = apply(solve_tree(std::nullopt));
    if (cost_ > before) {
        apply(std::move(undoing));
        cost_ = before;
    }
    return cost_ < before;
}

void ForestSearch::perturb(Slot root, std::size_t size) {
    grow_tree(root, size);
    apply(solve_tree(draw_value(question_.box[root], random_)));
}

void ForestSearch::raise_penalties() {
    for (const FactorId id : std::set(broken_)) {
        graph_.factors[id].raise_penalty();
        assess(id);
    }
}

void ForestSearch::assign(const SlotValues& values) {
    Changes changes;
    for (const Slot slot : values.ids()) {
        changes.emplace_back(slot, values[slot]);
    }
    apply(std::move(changes));
}

void ForestSearch::grow_tree(Slot root, std::size_t size) {
    for (const Node& node : tree_) {
        is_in_tree_[node.slot] = false;
    }
    tree_.clear();
    const auto is_in_tree = [this](Slot slot) { return is_in_tree_[slot]; };
    for (std::vector<Node> candidates{{root, 0}}; !candidates.empty() && tree_.size() < size;) {
        std::swap(candidates[random_.below(candidates.size())], candidates.back());
        const Node next = std::move(candidates.back());
        candidates.pop_back();
        const std::vector<Slot>& neighbours = graph_.neighbours[next.slot];
        turn_.spend(0, neighbours.size() + 1);
        if (is_in_tree(next.slot) || std::ranges::count_if(neighbours, is_in_tree) > 1) {
            continue;
        }
        for (const Slot other : neighbours) {
            if (!is_in_tree(other) && !question_.box[other].is_fixed()) {
                candidates.push_back({other, tree_.size()});
            }
        }
        is_in_tree_[next.slot] = true;
        tree_.push_back(next);
    }
}

void ForestSearch::add_own_costs(Node& node, bool heeds_slow_factors) {
    node.costs = charges_[node.slot];
    for (const FactorId id : graph_.factors_on[node.slot]) {
        const Factor& factor = graph_.factors[id];
        turn_.spend(0, node.costs.size());
        if (factor.is_pair()) {
            const Slot other = factor.scope()[factor.scope()[0] == node.slot ? 1 : 0];
            if (!is_in_tree_[other]) {
                factor.add_row(node.slot, values_[other], node.costs);
            }
        } else if (heeds_slow_factors || !factor.is_slow() || broken_.contains(id)) {
            factor.add_costs(node.slot, values_, node.costs, turn_);
        }
    }
}

void ForestSearch::pass_to_parent(Node& node) {
    Node& parent = tree_[node.parent];
    std::vector<const Factor*> links;
    for (const FactorId id : graph_.factors_on[node.slot]) {
        const Factor& factor = graph_.factors[id];
        if (factor.is_pair() && std::ranges::count(factor.scope(), parent.slot) > 0) {
            links.push_back(&factor);
        }
    }
    const std::size_t offset = random_.below(node.costs.size());
    std::vector<double> costs;
    for (const Value value : IdRange<Value>(parent.costs.size())) {
        costs = node.costs;
        for (const Factor* const link : links) {
            link->add_row(node.slot, value, costs);
        }
        const std::size_t best = place_of_least(costs, offset);
        node.choices.push_back(id_at<Value>(best));
        parent.costs[index_of(value)] += costs[best];
    }
    constexpr std::size_t cells_per_effort = 4;
    turn_.spend(0, links.size() * node.costs.size() * parent.costs.size() / cells_per_effort);
}

ForestSearch::Changes ForestSearch::solve_tree(std::optional<Value> root_value) {
    const bool heeds_slow_factors = random_.one_in(4 * tree_.size());
    for (Node& node : tree_) {
        add_own_costs(node, heeds_slow_factors);
        turn_.enforce_limits_at_times();
    }
    for (std::size_t at = tree_.size() - 1; at > 0; --at) {
        pass_to_parent(tree_[at]);
    }
    const std::vector<double>& totals = tree_.front().costs;
    Changes changes{
        {tree_.front().slot,
         root_value.value_or(id_at<Value>(place_of_least(totals, random_.below(totals.size()))))}};
    for (const Node& node : std::span(tree_).subspan(1)) {
        changes.emplace_back(node.slot, node.choices[index_of(changes[node.parent].second)]);
    }
    return changes;
}

ForestSearch::Changes ForestSearch::apply(Changes changes) {
    std::erase_if(changes, [&](const auto& each) { return values_[each.first] == each.second; });
    std::vector<FactorId> touched;
    for (auto& [slot, value] : changes) {
        cost_ += charges_[slot][index_of(value)] - charges_[slot][index_of(values_[slot])];
        std::swap(values_[slot], value);
        std::ranges::copy(graph_.factors_on[slot], std::back_inserter(touched));
    }
    sort_and_drop_repeats(touched);
    for (const FactorId id : touched) {
        assess(id);
    }
    return changes;
}

void ForestSearch::assess(FactorId id) {
    const auto [cost, is_broken] = graph_.factors[id].assess(values_, turn_);
    cost_ += cost - std::exchange(factor_costs_[id], cost);
    if (is_broken) {
        broken_.insert(id);
    } else {
        broken_.erase(id);
    }
}

} // namespace discsp::forest
