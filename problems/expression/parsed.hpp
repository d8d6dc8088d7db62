#pragma once

#include "problems/expression/expression.hpp"
#include "problems/support/errors.hpp"

#include <string>
#include <vector>

/// What comes of parsing code.
namespace discsp {

struct ParsedExpression {
    Expression expression;
    /// The name of each parameter, in order of first use.
    std::vector<std::string> names;
};

/// A fault in a piece of code. The caller knows where in which file the code starts.
struct CodeError : InputError {
    CodeError(std::size_t lines_in, const std::string& cause) : InputError(cause), line(lines_in) {}

    /// Counted from 0.
    std::size_t line;
};

} // namespace discsp
