#pragma once

#include "algorithms/core/range_set.hpp"
#include "problems/local/local_problem.hpp"

namespace discsp {

/// A Cartesian product over the variables of one agent. `own_slot` is its cost variable.
using Box = IdVector<Slot, ValueSet>;

/// The weights from `low` to `high`, both included.
struct WeightRange {
    Weight low = 0;
    Weight high = infinite;
};

} // namespace discsp
