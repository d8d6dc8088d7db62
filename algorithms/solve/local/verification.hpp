#pragma once

#include "algorithms/solve/local/execute.hpp"

/// Has the checker look at what agents leave behind.
namespace discsp {

/// An assignment that breaks no hard constraint.
struct Candidate {
    Solution solution;
    Score score;
    /// Only under a relaxation are there any.
    std::vector<ConstraintId> broken;
};

/// What the agents of `roster` have chosen for each variable, or `no_value`.
Solution values_of(const Problem& problem, const Roster& roster,
                   const IdVector<AgentId, Value>& choices);

/// Nothing if it breaks one. Throws `Stopped` if the check goes on well past one of `limits`.
std::optional<Candidate> examine(const Problem& problem, Solution solution,
                                 const Weightings& weightings,
                                 const ObjectiveScale& objective_scale, const Limits& limits);

/// The lightest that a run left. Even one that was stopped may hold a solution: the last one
/// announced, or values that nobody had yet found to be one. If a limit cuts the checks short, that
/// becomes the run's ending.
std::optional<Candidate> best_candidate(const Problem& problem, const Weightings& weightings,
                                        const ObjectiveScale& objective_scale, const Limits& limits,
                                        Execution& done);

/// The incumbent's sets for the variables that run under `ids`, if `solution` is among their
/// tuples.
std::optional<IdVector<VariableId, ValueSet>>
solution_set_in(const Findings& findings, const Solution& solution,
                const IdVector<VariableId, AgentId>& ids);

} // namespace discsp
