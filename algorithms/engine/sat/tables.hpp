#pragma once

#include "algorithms/engine/sat/integer.hpp"
#include "problems/model/table.hpp"

#include <array>

/// Encodings of tables in which propagation removes every value that has no support. A variable is
/// a number whose rank is its value. Each function may throw `Unencodable`.
namespace discsp::sat {

/// The allowed rows of a table as a decision diagram, in which rows share equal beginnings and
/// equal ends.
class RowDiagram {
public:
    RowDiagram(const Table& table, std::size_t arity);

    /// A literal that implies that the variables have the values of an allowed row.
    Lit encode(Cnf& cnf, std::span<const Integer* const> variables) const;

private:
    /// A value, and the node of the next layer that it leads to.
    using Edge = std::pair<Value, std::uint32_t>;

    /// The edges of each node, with its number.
    using Layer = std::map<std::vector<Edge>, std::uint32_t>;

    static std::vector<Lit> encode_layer(Cnf& cnf, const Layer& layer, std::span<const Lit> nodes,
                                         const Integer& variable, Lit root);

    /// One for each variable.
    std::vector<Layer> layers_;
};

/// Which pairs of values of two variables are forbidden.
class PairMatrix {
public:
    /// There is a weight for each pair, row by row.
    PairMatrix(std::span<const Weight> weights, std::size_t columns);

    [[nodiscard]] std::size_t rows() const { return conflicts_[0].size(); }
    [[nodiscard]] std::size_t columns() const { return conflicts_[1].size(); }

    /// About how many its clauses have.
    [[nodiscard]] std::size_t literals() const;

    /// Each value gets a clause for every value that it forbids, or one of all that support it.
    void encode(Cnf& cnf, const Integer& first, const Integer& second) const;

private:
    /// `side` is 0 for a value of the first variable, and 1 for one of the second.
    [[nodiscard]] bool lists_supports(std::size_t side, std::size_t value) const;
    void encode_side(Cnf& cnf, std::size_t side, const Integer& own, const Integer& other) const;

    std::vector<bool> is_forbidden_;
    /// For the values of either variable, how many of the other's each forbids.
    std::array<std::vector<std::size_t>, 2> conflicts_;
};

} // namespace discsp::sat
