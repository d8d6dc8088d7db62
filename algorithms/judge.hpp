#pragma once

#include "algorithms/execute.hpp"

namespace discsp {

/// Checks what a run left behind, and puts the best of it in `answer`. Even a run that was stopped
/// may hold a solution: the last one announced, or values that nobody had yet found to be one.
void judge(const Problem& problem, const Execution& done, const Rules& rules, const Tariff& tariff,
           const Goal& goal, Answer& answer);

/// The incumbent's sets for the variables that run under `ids`, if `solution` is among their
/// tuples.
std::optional<IdVector<VariableId, ValueSet>>
solution_set_in(const Findings& findings, const Solution& solution,
                const IdVector<VariableId, AgentId>& ids);

/// What an optimiser has proven, in the problem's terms. `cost` is that of a known solution.
std::optional<Cost> bound_for(const Tally& tally, const Tariff& tariff, std::optional<Cost> cost);

/// The bound to give with an answer of this `status`. An optimum is its own.
std::optional<Cost> final_bound(Status status, const Tally& tally, const Tariff& tariff,
                                std::optional<Cost> cost);

} // namespace discsp
