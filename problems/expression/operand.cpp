#include "problems/expression/operand.hpp"

#include "problems/support/overloaded.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace discsp {
namespace {

using Integer = std::int64_t;

[[noreturn]] void overflow() {
    throw ArithmeticError("overflow");
}

void check_divisor(bool is_zero) {
    if (is_zero) {
        throw ArithmeticError("division by zero");
    }
}

/// A `long double` holds every integer and every double exactly, so the two compare correctly.
long double widened(const Operand& operand) {
    return std::visit(Overloaded{[](std::string_view text) -> long double {
                                     throw ArithmeticError(fmt::format(
                                         "the text {} is used as a number", in_quotes(text)));
                                 },
                                 [](auto number) { return static_cast<long double>(number); }},
                      operand);
}

Integer to_integer(long double number) {
    if (number >= -0x1p63L && number < 0x1p63L) {
        return static_cast<Integer>(number);
    }
    overflow();
}

Integer product(Integer left, Integer right) {
    Integer result = 0;
    if (__builtin_mul_overflow(left, right, &result)) {
        overflow();
    }
    return result;
}

Integer power(Integer base, Integer exponent) {
    Integer result = 1;
    for (; exponent > 0; exponent /= 2) {
        if (exponent % 2 == 1) {
            result = product(result, base);
        }
        if (exponent > 1) {
            base = product(base, base);
        }
    }
    return result;
}

Integer floor_quotient(Integer left, Integer right) {
    check_divisor(right == 0);
    if (right == -1) {
        return product(left, right);
    }
    return left / right - (left % right != 0 && (left < 0) != (right < 0) ? 1 : 0);
}

/// Takes the sign of the divisor.
Integer floor_remainder(Integer left, Integer right) {
    check_divisor(right == 0);
    const Integer rest = right == -1 ? 0 : left % right;
    return rest != 0 && (rest < 0) != (right < 0) ? rest + right : rest;
}

double floor_remainder(double left, double right) {
    check_divisor(right == 0);
    const double rest = std::fmod(left, right);
    return rest != 0 && (rest < 0) != (right < 0) ? rest + right : rest;
}

/// Agrees with the remainder, which `floor(left / right)` does not: `1 // 0.1` is 9.
double floor_quotient(double left, double right) {
    check_divisor(right == 0);
    const double rest = std::fmod(left, right);
    const double towards_zero = std::round((left - rest) / right);
    return rest != 0 && (rest < 0) != (right < 0) ? towards_zero - 1 : towards_zero;
}

double unchecked(double left, BinaryOperator op, double right) {
    switch (op) {
    case BinaryOperator::add:
        return left + right;
    case BinaryOperator::subtract:
        return left - right;
    case BinaryOperator::multiply:
        return left * right;
    case BinaryOperator::divide:
        check_divisor(right == 0);
        return left / right;
    case BinaryOperator::floor_divide:
        return floor_quotient(left, right);
    case BinaryOperator::modulo:
        return floor_remainder(left, right);
    case BinaryOperator::power:
        check_divisor(left == 0 && right < 0);
        return std::pow(left, right);
    default:
        throw ArithmeticError(fmt::format("'{}' needs whole numbers", spelling(op)));
    }
}

double on_decimals(double left, BinaryOperator op, double right) {
    const double result = unchecked(left, op, right);
    if (std::isnan(result)) {
        throw ArithmeticError(fmt::format("{} {} {} is not a number", left, spelling(op), right));
    }
    if (std::isinf(result) && std::isfinite(left) && std::isfinite(right)) {
        overflow();
    }
    return result;
}

Operand on_integers(Integer left, BinaryOperator op, Integer right) {
    Integer result = 0;
    switch (op) {
    case BinaryOperator::add:
        if (__builtin_add_overflow(left, right, &result)) {
            overflow();
        }
        return result;
    case BinaryOperator::subtract:
        if (__builtin_sub_overflow(left, right, &result)) {
            overflow();
        }
        return result;
    case BinaryOperator::multiply:
        return product(left, right);
    case BinaryOperator::floor_divide:
        return floor_quotient(left, right);
    case BinaryOperator::modulo:
        return floor_remainder(left, right);
    case BinaryOperator::bit_and:
        return left & right;
    case BinaryOperator::bit_or:
        return left | right;
    case BinaryOperator::bit_xor:
        return left ^ right;
    case BinaryOperator::power:
        if (right >= 0) {
            return power(left, right);
        }
        break;
    case BinaryOperator::divide:
        break;
    }
    return on_decimals(static_cast<double>(left), op, static_cast<double>(right));
}

Integer whole(const Operand& operand) {
    if (const Integer* const number = std::get_if<Integer>(&operand)) {
        return *number;
    }
    throw ArithmeticError("div() and mod() need whole numbers");
}

} // namespace

Operand operand_of(const Literal& literal) {
    return std::visit(Overloaded{[](bool truth) { return Operand(Integer{truth ? 1 : 0}); },
                                 [](const auto& other) { return Operand(other); }},
                      literal);
}

bool is_true(const Operand& operand) {
    return std::visit(Overloaded{[](std::string_view text) { return !text.empty(); },
                                 [](auto number) { return number != 0; }},
                      operand);
}

bool equal(const Operand& left, const Operand& right) {
    if (left.index() == right.index()) {
        return left == right;
    }
    return !std::holds_alternative<std::string_view>(left) &&
           !std::holds_alternative<std::string_view>(right) && widened(left) == widened(right);
}

std::partial_ordering order(const Operand& left, const Operand& right) {
    if (left.index() == right.index()) {
        return left <=> right;
    }
    return widened(left) <=> widened(right);
}

Operand calculate(const Operand& left, BinaryOperator op, const Operand& right) {
    const Integer* const whole_left = std::get_if<Integer>(&left);
    const Integer* const whole_right = std::get_if<Integer>(&right);
    if (whole_left != nullptr && whole_right != nullptr) {
        return on_integers(*whole_left, op, *whole_right);
    }
    return on_decimals(to_decimal(left), op, to_decimal(right));
}

Operand negated(const Operand& operand) {
    return calculate(operand, BinaryOperator::multiply, Integer{-1});
}

Operand absolute(const Operand& operand) {
    return std::is_lt(order(operand, Integer{0})) ? negated(operand) : operand;
}

double to_decimal(const Operand& operand) {
    return static_cast<double>(widened(operand));
}

std::int64_t truncated(const Operand& operand) {
    return to_integer(std::trunc(widened(operand)));
}

std::int64_t quotient(const Operand& left, const Operand& right) {
    check_divisor(whole(right) == 0);
    return whole(right) == -1 ? product(whole(left), -1) : whole(left) / whole(right);
}

std::int64_t remainder(const Operand& left, const Operand& right) {
    check_divisor(whole(right) == 0);
    return whole(right) == -1 ? 0 : whole(left) % whole(right);
}

std::int64_t rounded(const Operand& operand) {
    return to_integer(std::nearbyint(widened(operand)));
}

Operand rounded(const Operand& operand, const Operand& digits) {
    const Integer* const places = std::get_if<Integer>(&digits);
    if (places == nullptr || *places < 0) {
        throw ArithmeticError("round() needs a whole number of digits, zero or more");
    }
    if (std::holds_alternative<Integer>(operand)) {
        return operand;
    }
    // Printing rounds the exact binary value, as Python does. Scaling by ten would round twice.
    constexpr Integer finest = 330;
    const double number = to_decimal(operand);
    return parse_number<double>(fmt::format("{:.{}f}", number, std::min(*places, finest)))
        .value_or(number);
}

} // namespace discsp
