#pragma once

#include "problems/expression/expression.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace discsp {

struct ParsedExpression {
    Expression expression;
    /// The name of each parameter, in order of first use.
    std::vector<std::string> names;
};

/// Throws `InputError` with the cause; the caller knows the file and line.
ParsedExpression parse_expression(std::string_view text);

/// Whether an expression can use `name` without backticks.
bool is_identifier(std::string_view name);

} // namespace discsp
