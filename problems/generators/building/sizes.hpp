#pragma once

#include "problems/support/errors.hpp"
#include "problems/support/limits.hpp"
#include "problems/support/random.hpp"

#include <fmt/core.h>

#include <cmath>
#include <set>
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

/// Rounded. Refuses a `share`, called `name`, unless it is from 0 to 1.
inline std::size_t share_of(std::size_t total, double share, std::string_view name) {
    if (std::isnan(share) || share < 0 || share > 1) {
        throw InputError(fmt::format("the {} must be from 0 to 1, not {}", name, share));
    }
    return static_cast<std::size_t>(std::llround(share * static_cast<double>(total)));
}

/// `count` different numbers below `total`, by Floyd's method.
inline std::set<std::size_t> sample(std::size_t count, std::size_t total, Random& random) {
    std::set<std::size_t> chosen;
    for (std::size_t top = total - count; top < total; ++top) {
        if (!chosen.insert(random.below(top + 1)).second) {
            chosen.insert(top);
        }
    }
    return chosen;
}

} // namespace discsp
