#include "algorithms/engine/sat/tables.hpp"

#include "problems/support/interruption.hpp"

#include <algorithm>

namespace discsp::sat {

/// The rows are sorted, so a node is complete once a row leaves the path to it.
RowDiagram::RowDiagram(const Table& table, std::size_t arity) : layers_(arity) {
    std::vector<std::vector<Edge>> path(arity);
    std::span<const Value> last;
    const auto close_down_to = [&](std::size_t depth) {
        for (std::size_t at = last.size(); at-- > depth;) {
            const auto number = static_cast<std::uint32_t>(layers_[at].size());
            const std::uint32_t node = layers_[at].try_emplace(path[at], number).first->second;
            path[at].clear();
            if (at > 0) {
                path[at - 1].back().second = node;
            }
        }
    };
    for (std::size_t row = 0; row < table.rows(); ++row) {
        interruption_point(arity);
        if (table.cost_at(row).is_forbidden()) {
            continue;
        }
        const std::span<const Value> tuple = table.tuple_at(row);
        const auto common =
            static_cast<std::size_t>(std::ranges::mismatch(last, tuple).in1 - last.begin());
        close_down_to(common + 1);
        for (std::size_t at = common; at < arity; ++at) {
            path[at].emplace_back(tuple[at], 0);
        }
        last = tuple;
    }
    close_down_to(0);
}

Lit RowDiagram::encode(Cnf& cnf, std::span<const Integer* const> variables) const {
    constexpr double clauses_per_edge = 3;
    double edges = 0;
    for (const Layer& layer : layers_) {
        for (const auto& [node, number] : layer) {
            edges += static_cast<double>(node.size());
        }
    }
    cnf.reserve(clauses_per_edge * edges);
    if (edges == 0) {
        return no;
    }
    const Lit root = cnf.fresh();
    std::vector<Lit> nodes{root};
    for (std::size_t at = 0; at < layers_.size(); ++at) {
        nodes = encode_layer(cnf, layers_[at], nodes, *variables[at], root);
    }
    return root;
}

/// The literal of a node or an edge says that the chosen row passes through it. A node with one
/// edge in, or one out, shares that edge's literal. It gives those of the next layer's nodes.
std::vector<Lit> RowDiagram::encode_layer(Cnf& cnf, const Layer& layer, std::span<const Lit> nodes,
                                          const Integer& variable, Lit root) {
    const auto implies_any = [&](std::initializer_list<Lit> unless, std::vector<Lit> lits) {
        lits.insert(lits.end(), unless);
        cnf.add(lits);
    };
    std::vector<std::vector<Lit>> with_value(variable.size());
    std::vector<std::vector<Lit>> into_node;
    for (const auto& [edges, number] : layer) {
        std::vector<Lit> out;
        for (const auto& [value, target] : edges) {
            const Lit edge = out.emplace_back(edges.size() == 1 ? nodes[number] : cnf.fresh());
            cnf.add({-edge, variable.has_rank(index_of(value))});
            with_value[index_of(value)].push_back(edge);
            into_node.resize(std::max<std::size_t>(into_node.size(), target + 1));
            into_node[target].push_back(edge);
            if (edges.size() > 1) {
                cnf.add({-edge, nodes[number]});
            }
        }
        if (edges.size() > 1) {
            implies_any({-nodes[number]}, std::move(out));
        }
    }
    for (std::size_t rank = 0; rank < variable.size(); ++rank) {
        implies_any({-root, -variable.has_rank(rank)}, std::move(with_value[rank]));
    }
    std::vector<Lit> next;
    for (std::vector<Lit>& edges : into_node) {
        const Lit node = next.emplace_back(edges.size() == 1 ? edges.front() : cnf.fresh());
        if (edges.size() > 1) {
            std::ranges::for_each(edges, [&](Lit edge) { cnf.add({-edge, node}); });
            implies_any({-node}, std::move(edges));
        }
    }
    return next;
}

PairMatrix::PairMatrix(std::span<const Weight> weights, std::size_t columns)
    : is_forbidden_(weights.size()), conflicts_{std::vector<std::size_t>(weights.size() / columns),
                                                std::vector<std::size_t>(columns)} {
    for (std::size_t cell = 0; cell < weights.size(); ++cell) {
        if (weights[cell] == infinite) {
            is_forbidden_[cell] = true;
            ++conflicts_[0][cell / columns];
            ++conflicts_[1][cell % columns];
        }
    }
}

/// A long list of supports makes a poor reason, and seldom propagates.
bool PairMatrix::lists_supports(std::size_t side, std::size_t value) const {
    return conflicts_[side][value] > 1 && 4 * conflicts_[side][value] > conflicts_[1 - side].size();
}

std::size_t PairMatrix::literals() const {
    std::size_t count = 0;
    for (const std::size_t side : {0U, 1U}) {
        for (std::size_t value = 0; const std::size_t conflicts : conflicts_[side]) {
            count +=
                lists_supports(side, value++) ? conflicts_[1 - side].size() - conflicts : conflicts;
        }
    }
    return count;
}

void PairMatrix::encode(Cnf& cnf, const Integer& first, const Integer& second) const {
    cnf.reserve(static_cast<double>(literals()) / 2);
    encode_side(cnf, 0, first, second);
    encode_side(cnf, 1, second, first);
}

void PairMatrix::encode_side(Cnf& cnf, std::size_t side, const Integer& own,
                             const Integer& other) const {
    std::vector<Lit> others(other.size());
    const auto other_has = [&](std::size_t rank) {
        return others[rank] != 0 ? others[rank] : others[rank] = other.has_rank(rank);
    };
    for (std::size_t value = 0; value < own.size(); ++value) {
        if (conflicts_[side][value] == 0) {
            continue;
        }
        const bool has_list = lists_supports(side, value);
        std::vector<Lit> clause{-own.has_rank(value)};
        for (std::size_t at = 0; at < other.size(); ++at) {
            if (!is_forbidden_[side == 0 ? value * columns() + at : at * columns() + value]) {
                if (has_list) {
                    clause.push_back(other_has(at));
                }
            } else if (!has_list && (side == 0 || lists_supports(0, at))) {
                cnf.add({clause.front(), -other_has(at)});
            }
        }
        if (has_list) {
            cnf.add(clause);
        }
    }
}

} // namespace discsp::sat
