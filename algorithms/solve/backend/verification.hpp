#pragma once

#include "algorithms/solve/backend/execute.hpp"
#include "algorithms/solve/objective/conclusion.hpp"

/// Has the checker look at what agents leave behind.
namespace discsp {

/// An assignment that breaks no hard constraint.
struct Candidate {
    Solution solution;
    Score score;
    /// Set under a relaxation.
    std::optional<std::vector<ConstraintId>> broken;
};

/// Nothing if it breaks one. Throws `Stopped` if the check goes on well past one of `limits`.
std::optional<Candidate> examine(const Problem& problem, Solution solution,
                                 const Weightings& weightings, Relaxation relaxation,
                                 const Limits& limits);

/// The lightest that a run left. Even one that was stopped may hold a solution: the last one
/// announced, or values that nobody had yet found to be one. If a limit cuts the checks short, that
/// becomes the run's ending.
std::optional<Candidate> best_candidate(const Problem& problem, const Weightings& weightings,
                                        const ObjectiveScale& objective_scale, const Limits& limits,
                                        Execution& done);

/// Puts a conclusion in `answer`, and with it the candidate, if that was found to be a solution.
void record(const Conclusion& conclusion, std::optional<Candidate> candidate, Answer& answer);

/// The incumbent's sets for the variables that run under `ids`, if `solution` is among their
/// tuples.
std::optional<IdVector<VariableId, ValueSet>>
solution_set_in(const Findings& findings, const Solution& solution,
                const IdVector<VariableId, AgentId>& ids);

} // namespace discsp
