#pragma once

#include "problems/model/problem.hpp"

namespace discsp {

/// The hard constraint that the costs of `part` add up to nothing worse than the finite `limit`. It
/// is held by the part's party, and is as important as any of its others.
///
/// It is a sum of whole numbers against a bound, which engines can encode, unless the costs cannot
/// be written so. It is then a callable. Throws `InputError` if nothing says which way is worse.
Constraint cost_limit(const Problem& part, Cost limit);

} // namespace discsp
