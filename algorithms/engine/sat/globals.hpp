#pragma once

#include "algorithms/engine/sat/sums.hpp"

/// Global constraints. Each gives a literal that implies it, and may throw `Unencodable`.
namespace discsp::sat {

Lit all_different(Cnf& cnf, const Integers& numbers);

/// Neither its duration nor its demand is negative.
struct Task {
    Integer start;
    Integer end;
    Integer demand;
};

Lit cumulative(Cnf& cnf, const std::vector<Task>& tasks, const Integer& capacity);

} // namespace discsp::sat
