#pragma once

#include "algorithms/solve/local/propagate.hpp"

namespace discsp {

/// What still holds of the arc consistency of `before` now that it has become `after`. Variables
/// and constraints are matched by name.
///
/// A value comes back if a constraint that removed it has changed, or if another variable in that
/// constraint has got a value back. Only constraints that are new, or touch such a variable, need
/// to be revised.
HeadStart head_start(const Problem& before, const Propagated& reached, const Problem& after);

} // namespace discsp
