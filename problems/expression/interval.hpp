#pragma once

#include "problems/expression/expression.hpp"

#include <algorithm>
#include <limits>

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

} // namespace discsp

/// Operators on intervals. Each gives an interval that holds every result that is not an error.
/// Those that calculate throw `ArithmeticError` if they cannot bound it.
namespace discsp::intervals {

inline Interval truth(bool may_be_false, bool may_be_true) {
    return {may_be_false ? 0.0L : 1.0L, may_be_true ? 1.0L : 0.0L};
}

inline Interval negation(const Interval& operand) {
    return truth(operand.may_be_true(), operand.may_be_false());
}

/// For truth values.
inline Interval both(const Interval& left, const Interval& right) {
    return {std::min(left.low, right.low), std::min(left.high, right.high)};
}

/// For any comparator but `in` and `not in`.
Interval compared(const Interval& left, Comparator comparator, const Interval& right);

Interval calculated(const Interval& left, BinaryOperator op, const Interval& right);
Interval negated(const Interval& operand);
Interval absolute(const Interval& operand);

/// `function` is `min` or `max`.
Interval extreme(Function function, const Interval& left, const Interval& right);

/// The integers that rounding in any direction can give.
Interval to_integers(const Interval& operand);

} // namespace discsp::intervals
