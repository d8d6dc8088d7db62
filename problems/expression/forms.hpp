#pragma once

#include "problems/expression/expression.hpp"

#include <initializer_list>

/// Questions about the form of an expression.
namespace discsp {

bool is_call_of(const Expression& expression, std::initializer_list<Function> functions);

bool is_negation(const Expression& expression);

/// Whether its value is 0 or 1. That of `and` and `or` is one of their operands'.
bool is_condition(const Expression& expression);

/// It holds exactly if `comparator` does not.
Comparator opposite_of(Comparator comparator);

} // namespace discsp
