#pragma once

#include "problems/expression/interval.hpp"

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
