#include "algorithms/engine/linear/reduction.hpp"

#include <algorithm>
#include <cmath>

namespace discsp::linear {
namespace {

constexpr double feasibility_tolerance = 1e-6;

} // namespace

Reduction::Reduction(const Model& whole, std::vector<Model::Column> columns)
    : columns_(std::move(columns)) {
    constexpr int most_passes = 8;
    bool has_changed = true;
    for (int pass = 0; pass < most_passes && has_changed && !is_infeasible_; ++pass) {
        has_changed = false;
        for (const Model::Row& row : whole.rows) {
            has_changed = tighten(row) || has_changed;
        }
    }
    if (!is_infeasible_) {
        copy_rest(whole);
    }
}

Reduction::Activity Reduction::activity_of(const Model::Row& row) const {
    Activity activity;
    for (const auto& [at, coefficient] : row.entries) {
        activity.least += coefficient * (coefficient > 0 ? columns_[at].low : columns_[at].high);
        activity.most += coefficient * (coefficient > 0 ? columns_[at].high : columns_[at].low);
    }
    return activity;
}

/// Whether it narrowed an integer column.
bool Reduction::tighten(const Model::Row& row) {
    const Activity activity = activity_of(row);
    const double room_up = row.high - activity.least + feasibility_tolerance;
    const double room_down = activity.most - row.low + feasibility_tolerance;
    is_infeasible_ = is_infeasible_ || room_up < 0 || room_down < 0;
    bool has_changed = false;
    for (const auto& [at, coefficient] : row.entries) {
        Model::Column& column = columns_[at];
        const double size = std::abs(coefficient);
        if (is_infeasible_ || !column.is_integer ||
            size * (column.high - column.low) <= std::min(room_up, room_down)) {
            continue;
        }
        const double rise = std::floor((coefficient > 0 ? room_up : room_down) / size);
        const double fall = std::floor((coefficient > 0 ? room_down : room_up) / size);
        const double high = std::min(column.high, column.low + rise);
        column.low = std::max(column.low, column.high - fall);
        column.high = high;
        is_infeasible_ = column.low > column.high;
        has_changed = true;
    }
    return has_changed;
}

void Reduction::copy_rest(const Model& whole) {
    std::vector<std::size_t> places;
    for (const Model::Column& column : columns_) {
        places.push_back(reduced_.columns.size());
        if (column.low < column.high) {
            reduced_.columns.push_back(column);
        } else {
            reduced_.constant_cost += column.cost * column.low;
        }
    }
    for (const Model::Row& row : whole.rows) {
        if (const auto [least, most] = activity_of(row);
            least >= row.low - feasibility_tolerance && most <= row.high + feasibility_tolerance) {
            continue;
        }
        Model::Row rest{{}, row.low, row.high, row.label};
        for (const auto& [at, coefficient] : row.entries) {
            if (columns_[at].low < columns_[at].high) {
                rest.entries.push_back({places[at], coefficient});
            } else {
                rest.low -= coefficient * columns_[at].low;
                rest.high -= coefficient * columns_[at].low;
            }
        }
        is_infeasible_ = is_infeasible_ || rest.entries.empty();
        reduced_.rows.push_back(std::move(rest));
    }
}

std::vector<double> Reduction::restore(std::span<const double> solution) const {
    std::vector<double> whole;
    for (std::size_t next = 0; const Model::Column& column : columns_) {
        whole.push_back(column.low < column.high ? solution[next++] : column.low);
    }
    return whole;
}

} // namespace discsp::linear
