#include "problems/model/table.hpp"

#include <algorithm>
#include <numeric>

namespace discsp {

Table::Table(std::size_t arity, const std::vector<Value>& cells, const std::vector<Cost>& costs,
             Cost otherwise)
    : arity_(arity), otherwise_(otherwise) {
    const auto given = [&](std::size_t row) {
        return std::span(cells).subspan(row * arity, arity);
    };
    std::vector<std::size_t> sorted(costs.size());
    std::iota(sorted.begin(), sorted.end(), 0);
    std::ranges::stable_sort(sorted, std::ranges::lexicographical_compare, given);
    for (const std::size_t row : sorted) {
        if (rows() > 0 && std::ranges::equal(given(row), tuple_at(rows() - 1))) {
            costs_.back() = costs[row];
        } else {
            cells_.insert(cells_.end(), given(row).begin(), given(row).end());
            costs_.push_back(costs[row]);
        }
    }
}

Table Table::forbidding(std::size_t arity, std::size_t rows, const std::vector<Value>& cells) {
    return {arity, cells, std::vector(rows, Cost::forbidden()), Cost()};
}

Cost Table::cost(std::span<const Value> tuple) const {
    std::size_t low = 0;
    for (std::size_t high = rows(); low < high;) {
        const std::size_t middle = std::midpoint(low, high);
        if (std::ranges::lexicographical_compare(tuple_at(middle), tuple)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < rows() && std::ranges::equal(tuple_at(low), tuple) ? costs_[low] : otherwise_;
}

} // namespace discsp
