#pragma once

#include "problems/expression/expression.hpp"

#include <optional>
#include <vector>

namespace discsp {

/// An expression as a sum of multiples of its parts, however that was written: with `+`, `-`,
/// `sum`, brackets, or whole factors on either side. The parts point into the expression.
struct LinearSum {
    struct Term {
        std::int64_t coefficient;
        const Expression* part;
    };

    std::vector<Term> terms;

    /// Adds `factor` times `expression`. A product whose coefficient would overflow stays one part.
    void add(const Expression& expression, std::int64_t factor = 1);
};

/// The parameters that an expression uses, in ascending order.
std::vector<std::size_t> parameters_in(const Expression& expression);

} // namespace discsp
