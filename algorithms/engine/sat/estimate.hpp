#pragma once

#include "problems/model/relation.hpp"

namespace discsp::sat {

/// Up to the first, a clause for each tuple is as good as any encoding. Up to the second it will
/// do.
inline constexpr std::size_t few_tuples = 400;
inline constexpr std::size_t many_tuples = 100'000;

/// Of one engine. A clause takes over 200 bytes, with its share of the variables.
inline constexpr double most_clauses = 4e6;

/// About how many clauses a constraint takes, within a factor of ten or so. It looks only at its
/// form, and at the sizes of its domains.
double estimated_clauses(const Relation& relation);

} // namespace discsp::sat
