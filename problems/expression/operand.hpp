#pragma once

#include "problems/expression/expression.hpp"

#include <compare>
#include <cstdint>
#include <stdexcept>
#include <string_view>
#include <variant>

/// Python's rules for numbers and text, except that integers have 64 bits and overflow is an error.
namespace discsp {

/// What expressions compute with. Truth values are 0 and 1, and text is borrowed from a `Literal`.
using Operand = std::variant<std::int64_t, double, std::string_view>;

/// An operation without a result, such as a division by zero.
class ArithmeticError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// An index past its list. A constraint takes that to forbid the tuple.
class IndexError : public ArithmeticError {
public:
    IndexError() : ArithmeticError("an index is out of range") {}
};

Operand operand_of(const Literal& literal);

bool is_true(const Operand& operand);
bool equal(const Operand& left, const Operand& right);

/// Text and numbers cannot be ordered against each other.
std::partial_ordering order(const Operand& left, const Operand& right);

Operand calculate(const Operand& left, BinaryOperator op, const Operand& right);
Operand negated(const Operand& operand);
Operand absolute(const Operand& operand);
double to_decimal(const Operand& operand);
std::int64_t truncated(const Operand& operand);

/// Division of integers that truncates toward zero, and what it leaves.
std::int64_t quotient(const Operand& left, const Operand& right);
std::int64_t remainder(const Operand& left, const Operand& right);

/// Halves go to the even neighbour.
std::int64_t rounded(const Operand& operand);
Operand rounded(const Operand& operand, const Operand& digits);

} // namespace discsp
