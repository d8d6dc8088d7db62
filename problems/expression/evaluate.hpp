#pragma once

#include "problems/expression/expression.hpp"
#include "problems/expression/operand.hpp"

#include <span>

namespace discsp {

/// The value of `expression` with `arguments` for its parameters. Throws `ArithmeticError`.
/// As in Python, `and`, `or`, `if` and chained comparisons skip what they do not need.
Operand evaluate(const Expression& expression, std::span<const Operand> arguments);

} // namespace discsp
