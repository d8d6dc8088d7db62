#pragma once

#include "problems/values/cost.hpp"
#include "problems/values/ids.hpp"

#include <span>
#include <vector>

namespace discsp {

/// Costs for some tuples, and one for all the rest.
class Table {
public:
    /// `cells` holds a tuple of `arity` values for each of `costs`. If a tuple is repeated, its
    /// last cost holds.
    Table(std::size_t arity, const std::vector<Value>& cells, const std::vector<Cost>& costs,
          Cost otherwise);

    /// Forbids the `rows` tuples in `cells`, and allows the rest.
    static Table forbidding(std::size_t arity, std::size_t rows, const std::vector<Value>& cells);

    [[nodiscard]] Cost cost(std::span<const Value> tuple) const;

    /// The listed tuples, in lexicographic order.
    [[nodiscard]] std::size_t rows() const { return costs_.size(); }
    [[nodiscard]] std::span<const Value> tuple_at(std::size_t row) const {
        return std::span(cells_).subspan(row * arity_, arity_);
    }
    [[nodiscard]] Cost cost_at(std::size_t row) const { return costs_[row]; }
    [[nodiscard]] Cost otherwise() const { return otherwise_; }

private:
    std::size_t arity_;
    std::vector<Value> cells_;
    std::vector<Cost> costs_;
    Cost otherwise_;
};

} // namespace discsp
