#pragma once

#include "problems/expression/linear.hpp"
#include "problems/model/relation.hpp"

namespace discsp::sat {

/// Up to the first, a clause for each tuple is as good as any encoding. Up to the second it will
/// do.
inline constexpr std::size_t few_tuples = 400;
inline constexpr std::size_t many_tuples = 100'000;

/// Of one engine. A clause takes over 200 bytes, with its share of the variables.
inline constexpr double most_clauses = 4e6;

/// About how many clauses a constraint takes, within a factor of ten or so. It looks only at its
/// form, and at the sizes of its domains. `takes_sums` is as in `Cnf`.
double estimated_clauses(const Relation& relation, bool takes_sums = false);

/// If a sum has two terms, the place of one that is like `abs(a - b)`. A bound on that sum is two
/// bounds on plain ones.
std::optional<std::size_t> find_distance(const LinearSum& sum);

} // namespace discsp::sat
