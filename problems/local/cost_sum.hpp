#pragma once

#include "problems/model/relation.hpp"
#include "problems/values/cost_unit.hpp"

#include <optional>

namespace discsp {

/// One of several costs that are added up.
struct CostTerm {
    RelationPtr relation;
    /// The parameter of the sum that each of its arguments is.
    std::vector<std::size_t> parameters;
};

struct CostSum {
    /// A flat sum, whose value is always an integer.
    Expression expression;
    /// What one of that stands for: 1, or the last decimal place that any cost has.
    CostUnit unit;
};

/// The total of `terms` as one expression, in which a forbidden tuple adds nothing. It is in whole
/// units, since doubles would make more than 0.3 of 0.1 and 0.2.
///
/// Nothing if the costs have too many digits, or if a formula with too many tuples to list has a
/// `forall`, is a function's body, or is not known to be finite and whole.
std::optional<CostSum> as_whole_sum(std::span<const CostTerm> terms);

} // namespace discsp
