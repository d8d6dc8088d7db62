#pragma once

#include "problems/model/relation.hpp"

namespace discsp::sat {

/// About how many clauses a constraint takes, within a factor of ten or so. It looks only at its
/// form, and at the sizes of its domains.
double estimated_clauses(const Relation& relation);

} // namespace discsp::sat
