#pragma once

#include "problems/model/limits.hpp"
#include "problems/support/errors.hpp"

#include <fmt/core.h>

#include <string_view>

namespace discsp {

/// Refuses a generator's `count` of `things` unless it is from 1 to `limit`.
inline void check_count(std::size_t count, std::size_t limit, std::string_view things) {
    if (count < 1 || count > limit) {
        throw InputError(
            fmt::format("the number of {} must be from 1 to {}, not {}", things, limit, count));
    }
}

/// Refuses to make more than the limit of constraints and table rows.
inline void check_items(double items) {
    if (items > static_cast<double>(limits::generated_items)) {
        throw InputError(fmt::format("{:.0f} constraints and tuples are more than the limit of {}",
                                     items, limits::generated_items));
    }
}

constexpr std::size_t pairs_among(std::size_t count) {
    return count * (count - 1) / 2;
}

} // namespace discsp
