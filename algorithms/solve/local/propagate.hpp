#pragma once

#include "algorithms/solve/backend/answer.hpp"
#include "algorithms/solve/backend/solve_options.hpp"

#include <map>
#include <set>

namespace discsp {

/// For each value that is in no solution, the constraints in which it was found to lack a support.
using Pruned = IdVector<VariableId, std::map<Value, std::set<ConstraintId>>>;

struct Propagated {
    /// `quiescent` once nothing more can be removed, `unsatisfiable` if a domain ran empty.
    Ending ending = Ending::quiescent;
    Pruned pruned;
    Metrics metrics;

    /// If there is no solution, no value remains.
    [[nodiscard]] std::vector<Literal> remaining(const Problem& problem, VariableId id) const;
};

/// What earlier work has shown, and need not be done again.
struct HeadStart {
    Pruned pruned;
    /// Constraints in which each value that is not pruned has a support.
    std::set<ConstraintId> settled;
};

/// For a run that makes the hard constraints k-consistent. `options` choose no algorithm.
RunOptions propagation_options(std::size_t k, const SolveOptions& options);

/// How such a run takes the constraints. Each is labelled with its index.
Weightings propagation_weightings(const Problem& problem);

/// Makes that run.
Propagated propagate(const Problem& problem, RunOptions run_options, const SolveOptions& options,
                     Runtime& runtime, HeadStart start = {});

inline Propagated propagate(const Problem& problem, std::size_t k, const SolveOptions& options,
                            Runtime& runtime, HeadStart start = {}) {
    return propagate(problem, propagation_options(k, options), options, runtime, std::move(start));
}

/// `problem` with a constraint against the pruned values of each variable that has any.
Problem without(const Pruned& pruned, Problem problem);

} // namespace discsp
