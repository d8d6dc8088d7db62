#pragma once

#include "problems/expression/expression.hpp"

#include <algorithm>
#include <limits>
#include <optional>
#include <span>

namespace discsp {

/// The finite numbers from `low` to `high`, by default none. A truth value is 0 or 1.
struct Interval {
    /// These hold every integer and every double exactly.
    long double low = std::numeric_limits<long double>::infinity();
    long double high = -std::numeric_limits<long double>::infinity();
    /// Whether some may be doubles, and not integers.
    bool is_decimal = false;
    /// Whether the value may also be text or infinite.
    bool has_others = false;

    static Interval of(const Literal& literal);

    static Interval between(std::int64_t low, std::int64_t high) {
        return {static_cast<long double>(low), static_cast<long double>(high)};
    }

    [[nodiscard]] bool has_numbers() const { return low <= high; }
    [[nodiscard]] bool may_be_false() const { return has_others || (low <= 0 && 0 <= high); }
    [[nodiscard]] bool may_be_true() const { return has_others || low < 0 || high > 0; }

    /// `low` or `high`, as an integer or a double.
    [[nodiscard]] std::variant<std::int64_t, double> end(long double number) const;
};

inline Interval hull(const Interval& left, const Interval& right) {
    return {std::min(left.low, right.low), std::max(left.high, right.high),
            left.is_decimal || right.is_decimal, left.has_others || right.has_others};
}

struct Enclosure {
    Interval values;
    /// Whether the expression always has a finite value, and narrower arguments give a narrower
    /// interval. It is not set if it has text, a division or a power, for example.
    bool is_smooth = true;
};

/// An interval that holds whatever value the expression has, for all arguments in theirs. Nothing
/// if it might overflow, as when a decimal divisor can near zero.
std::optional<Enclosure> enclose(const Expression& expression, std::span<const Interval> arguments);

} // namespace discsp
