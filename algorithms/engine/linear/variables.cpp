#include "algorithms/engine/linear/variables.hpp"

#include "algorithms/engine/tabulation.hpp"

#include <algorithm>
#include <cmath>

namespace discsp::linear {
namespace {

Sum column_up_to(std::size_t column, std::size_t most) {
    Sum sum;
    sum.entries = {{column, 1}};
    sum.most = static_cast<double>(most);
    return sum;
}

double as_number(Value value) {
    return static_cast<double>(index_of(value));
}

bool is_affine(std::span<const double> results) {
    for (std::size_t at = 2; at < results.size(); ++at) {
        if (results[at] - results[at - 1] != results[1] - results[0]) {
            return false;
        }
    }
    return true;
}

double commonest_of(std::span<const double> results) {
    std::map<double, std::size_t> counts;
    for (const double result : results) {
        ++counts[result];
    }
    return std::ranges::max_element(counts, {}, [](const auto& each) { return each.second; })
        ->first;
}

} // namespace

bool Variables::has_indicators(Slot slot) const {
    return has_columns(slot) && columns_.at(slot).first_indicator;
}

Sum Variables::rank(Slot slot) {
    Columns& columns = columns_[slot];
    if (!columns.rank && columns.first_indicator) {
        return rank_by_indicators(slot);
    }
    if (!columns.rank) {
        columns.rank = model_.columns.size();
        slots_[*columns.rank] = slot;
        model_.add_column(0, static_cast<double>(size(slot) - 1), true);
    }
    return column_up_to(*columns.rank, size(slot) - 1);
}

Sum Variables::rank_by_indicators(Slot slot) const {
    Sum sum;
    for (std::size_t at = 1; at < size(slot); ++at) {
        sum.entries.push_back({*columns_.at(slot).first_indicator + at, static_cast<double>(at)});
    }
    sum.most = static_cast<double>(size(slot) - 1);
    return sum;
}

std::size_t Variables::first_indicator(Slot slot) {
    if (size(slot) > most_indicators) {
        throw Unencodable();
    }
    Columns& columns = columns_[slot];
    if (!columns.first_indicator) {
        columns.first_indicator = model_.columns.size();
        slots_[*columns.first_indicator] = slot;
        Sum all;
        for (std::size_t at = 0; at < size(slot); ++at) {
            all += model_.add_binary();
        }
        model_.add_row(std::move(all), 1, 1);
        if (columns.rank) {
            model_.add_row(rank(slot) - rank_by_indicators(slot), 0, 0);
        }
    }
    return *columns.first_indicator;
}

Sum Variables::indicator(Slot slot, Value value) {
    if (size(slot) <= 2) {
        return value == Value{0} ? 1 - rank(slot) : rank(slot);
    }
    return column_up_to(first_indicator(slot) + index_of(value), 1);
}

Sum Variables::function(Slot slot, std::span<const double> results) {
    const auto [least, most] = std::ranges::minmax(results);
    if (least == most) {
        return least;
    }
    Sum sum;
    if (is_affine(results)) {
        sum = results[0] + (results[1] - results[0]) * rank(slot);
    } else {
        sum = commonest_of(results);
        const std::size_t first = first_indicator(slot);
        for (std::size_t at = 0; at < results.size(); ++at) {
            if (results[at] != sum.constant) {
                sum.entries.push_back({first + at, results[at] - sum.constant});
            }
        }
    }
    sum.least = least;
    sum.most = most;
    sum.is_whole = std::ranges::all_of(results, [](double one) { return one == std::floor(one); });
    return sum;
}

void Variables::restrict(const engine::Box& box, std::vector<Model::Column>& columns) const {
    for (const auto& [slot, own] : columns_) {
        if (own.rank) {
            columns[*own.rank].low = as_number(box[slot].low);
            columns[*own.rank].high = as_number(box[slot].high);
        }
        for (const Value value : IdRange<Value>(own.first_indicator ? size(slot) : 0)) {
            columns[*own.first_indicator + index_of(value)].high =
                box[slot].contains(value) ? 1 : 0;
        }
    }
}

void Variables::add_shares(Slot slot, std::span<const double> solution,
                           engine::SlotAmounts& shares) const {
    constexpr double noise = 1e-9;
    const Columns& own = columns_.at(slot);
    if (!own.first_indicator) {
        return shares.push_back({slot, each_step, solution[own.rank.value()]});
    }
    for (const Value value : IdRange<Value>(size(slot))) {
        if (const double share = solution[*own.first_indicator + index_of(value)]; share > noise) {
            shares.push_back({slot, value, share});
        }
    }
}

Value Variables::value_in(Slot slot, std::span<const double> solution) const {
    const Columns& own = columns_.at(slot);
    if (own.rank) {
        return id_at<Value>(static_cast<std::size_t>(
            std::clamp(std::round(solution[*own.rank]), 0.0, static_cast<double>(size(slot) - 1))));
    }
    const std::span<const double> shares = solution.subspan(*own.first_indicator, size(slot));
    return id_at<Value>(
        static_cast<std::size_t>(std::ranges::max_element(shares) - shares.begin()));
}

std::optional<AmountOn<Slot>> Variables::meaning_of(const Entry& entry) const {
    const auto after = slots_.upper_bound(entry.column);
    if (after == slots_.begin()) {
        return std::nullopt;
    }
    const auto [first, slot] = *std::prev(after);
    const bool is_rank = columns_.at(slot).rank == first;
    if (entry.column >= first + (is_rank ? 1 : size(slot))) {
        return std::nullopt;
    }
    return AmountOn<Slot>{slot, is_rank ? each_step : id_at<Value>(entry.column - first),
                          entry.coefficient};
}

} // namespace discsp::linear
