#pragma once

#include "algorithms/engine/covering/box.hpp"

namespace discsp {

/// One set for each variable of a constraint, in the order of its scope.
using ScopeSets = boost::container::small_vector<const ValueSet*, 4>;

/// Whether `estimate_weights` works for it, and is quicker than trying its tuples.
bool is_worth_estimating(const LocalConstraint& constraint);

/// Bounds on what the tuples of a product weigh, from one look at a clause or one evaluation of a
/// formula on intervals.
WeightRange estimate_weights(const LocalConstraint& constraint, const ScopeSets& sets);

} // namespace discsp
