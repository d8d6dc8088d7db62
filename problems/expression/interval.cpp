#include "problems/expression/interval.hpp"

#include "problems/expression/operand.hpp"
#include "problems/support/overloaded.hpp"

#include <cmath>

namespace discsp {

Interval Interval::of(const Literal& literal) {
    return std::visit(
        Overloaded{[](std::string_view /*text*/) { return Interval{.has_others = true}; },
                   [](std::int64_t number) { return between(number, number); },
                   [](double number) {
                       return std::isfinite(number) ? Interval{number, number, true}
                                                    : Interval{.has_others = true};
                   }},
        operand_of(literal));
}

std::variant<std::int64_t, double> Interval::end(long double number) const {
    if (!is_decimal) {
        return static_cast<std::int64_t>(number);
    }
    // An integer of over 53 bits lies between two doubles, of which the outer one is taken.
    const auto nearest = static_cast<double>(number);
    const bool is_inside = number == low ? nearest > number : nearest < number;
    return is_inside && low < high ? std::nextafter(nearest, number == low ? -HUGE_VAL : HUGE_VAL)
                                   : nearest;
}

} // namespace discsp

namespace discsp::intervals {
namespace {

[[noreturn]] void unbounded() {
    throw ArithmeticError("no interval holds the result");
}

long double magnitude_of(const Interval& interval) {
    return std::max(-interval.low, interval.high);
}

Interval fitted(const Interval& interval) {
    const long double limit =
        interval.is_decimal ? std::numeric_limits<double>::max() : 0x1p63L - 1;
    if (interval.has_numbers() && magnitude_of(interval) > limit) {
        unbounded();
    }
    return interval;
}

/// A decimal interval may also hold integers, whose arithmetic is exact where that of doubles no
/// longer is.
Interval allowing_for_integers(Interval result, const Interval& left, const Interval& right) {
    const long double largest =
        std::max({magnitude_of(left), magnitude_of(right), magnitude_of(result)});
    if (result.is_decimal && largest >= 0x1p53L) {
        const auto outward = [](long double end, long double sign) {
            return end == 0 ? end : static_cast<double>(end + sign * std::abs(end) * 0x1p-50L);
        };
        result.low = outward(result.low, -1);
        result.high = outward(result.high, 1);
    }
    return result;
}

/// For an operator that is monotone in each operand. Rounding is monotone too, so the evaluator's
/// own results at the corners hold all the others.
Interval at_corners(const Interval& left, BinaryOperator op, const Interval& right) {
    const auto operand = [](const Interval& interval, long double end) {
        return std::visit([](auto number) { return Operand(number); }, interval.end(end));
    };
    Interval result;
    for (const long double first : {left.low, left.high}) {
        for (const long double second : {right.low, right.high}) {
            const Operand corner = calculate(operand(left, first), op, operand(right, second));
            const auto* const whole = std::get_if<std::int64_t>(&corner);
            result = hull(result, whole != nullptr ? Interval::between(*whole, *whole)
                                                   : Interval::of(std::get<double>(corner)));
        }
    }
    return allowing_for_integers(result, left, right);
}

/// The usual case, which searches over sets ask for often.
std::optional<Interval> on_integers(const Interval& left, BinaryOperator op,
                                    const Interval& right) {
    if (op == BinaryOperator::add) {
        return Interval{left.low + right.low, left.high + right.high};
    }
    if (op == BinaryOperator::subtract) {
        return Interval{left.low - right.high, left.high - right.low};
    }
    if (op == BinaryOperator::multiply) {
        const auto [low, high] = std::minmax({left.low * right.low, left.low * right.high,
                                              left.high * right.low, left.high * right.high});
        return Interval{low, high};
    }
    return std::nullopt;
}

/// A divisor of zero is an error, so an integer one is at least 1 away from it.
Interval divided(const Interval& left, BinaryOperator op, const Interval& right) {
    if (right.low > 0 || right.high < 0) {
        return at_corners(left, op, right);
    }
    if (right.is_decimal) {
        unbounded();
    }
    return hull(right.low < 0 ? at_corners(left, op, {right.low, -1}) : Interval(),
                right.high > 0 ? at_corners(left, op, {1, right.high}) : Interval());
}

/// It has the sign of the divisor, and is smaller.
Interval modulo(const Interval& left, const Interval& right) {
    const bool is_decimal = left.is_decimal || right.is_decimal;
    const long double step = is_decimal ? 0 : 1;
    return {std::min(right.low + step, 0.0L), std::max(right.high - step, 0.0L), is_decimal};
}

Interval raised(const Interval& base, const Interval& exponent) {
    const bool is_one_integer = exponent.low == exponent.high && exponent.low >= 0 &&
                                exponent.low == std::floor(exponent.low);
    if (is_one_integer && std::fmod(exponent.low, 2) == 1) {
        return at_corners(base, BinaryOperator::power, exponent);
    }
    const Interval sizes = at_corners(absolute(base), BinaryOperator::power, exponent);
    return base.low >= 0 || is_one_integer ? sizes : hull(sizes, negated(sizes));
}

/// No result has more bits than its operands.
Interval bitwise(const Interval& left, const Interval& right) {
    const long double largest = std::max({magnitude_of(left), magnitude_of(right), 1.0L});
    const long double ones = std::ldexp(1.0L, std::ilogb(largest) + 1) - 1;
    return {left.low >= 0 && right.low >= 0 ? 0 : -ones - 1, ones};
}

Interval on_numbers(const Interval& left, BinaryOperator op, const Interval& right) {
    if (!left.is_decimal && !right.is_decimal) {
        if (const std::optional<Interval> result = on_integers(left, op, right)) {
            return *result;
        }
    }
    switch (op) {
    case BinaryOperator::add:
    case BinaryOperator::subtract:
    case BinaryOperator::multiply:
        return at_corners(left, op, right);
    case BinaryOperator::divide:
    case BinaryOperator::floor_divide:
        return divided(left, op, right);
    case BinaryOperator::modulo:
        return modulo(left, right);
    case BinaryOperator::power:
        return raised(left, right);
    default:
        return bitwise(left, right);
    }
}

} // namespace

Interval compared(const Interval& left, Comparator comparator, const Interval& right) {
    if (left.has_others || right.has_others) {
        return truth(true, true);
    }
    switch (comparator) {
    case Comparator::less:
        return truth(left.high >= right.low, left.low < right.high);
    case Comparator::greater:
        return compared(right, Comparator::less, left);
    case Comparator::less_or_equal:
        return negation(compared(right, Comparator::less, left));
    case Comparator::greater_or_equal:
        return negation(compared(left, Comparator::less, right));
    case Comparator::equal:
        return both(compared(left, Comparator::less_or_equal, right),
                    compared(left, Comparator::greater_or_equal, right));
    default:
        return negation(compared(left, Comparator::equal, right));
    }
}

/// Text is an error here. A sum or product with an infinity is one too, or else infinite.
Interval calculated(const Interval& left, BinaryOperator op, const Interval& right) {
    const bool has_others = left.has_others || right.has_others;
    if (has_others && op > BinaryOperator::multiply &&
        (right.has_others || op != BinaryOperator::divide)) {
        unbounded();
    }
    Interval result = left.has_numbers() && right.has_numbers()
                          ? fitted(on_numbers(left, op, right))
                          : Interval();
    result.has_others = has_others;
    return result;
}

Interval negated(const Interval& operand) {
    return fitted({-operand.high, -operand.low, operand.is_decimal, operand.has_others});
}

Interval absolute(const Interval& operand) {
    Interval result = hull(operand, negated(operand));
    result.low = std::max({operand.low, -operand.high, 0.0L});
    return result;
}

Interval extreme(Function function, const Interval& left, const Interval& right) {
    Interval result = hull(left, right);
    if (result.has_others) { // an infinity lets the other operand through, whatever that is
        return result;
    }
    if (function == Function::min) {
        result.high = std::min(left.high, right.high);
    } else {
        result.low = std::max(left.low, right.low);
    }
    return result;
}

Interval to_integers(const Interval& operand) {
    return fitted({std::floor(operand.low), std::ceil(operand.high)});
}

} // namespace discsp::intervals
