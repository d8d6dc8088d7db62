#include "algorithms/solve/local/verification.hpp"

#include "problems/local/relaxation.hpp"
#include "problems/support/interruption.hpp"

namespace discsp {
namespace {

using Choices = IdVector<AgentId, Value>;

/// The incumbent comes first, and so wins a tie.
std::vector<Choices> candidates_of(const Outcome& outcome) {
    std::vector<Choices> candidates{outcome.values_with_incumbent()};
    if (candidates.front() != outcome.values) {
        candidates.push_back(outcome.values);
    }
    for (const auto& [weight, values] : outcome.findings.latest) {
        Choices choices = outcome.values;
        for (const auto& [agent, value] : values) {
            choices[agent] = value;
        }
        if (outcome.ending != Ending::quiescent && choices != candidates.back()) {
            candidates.push_back(std::move(choices));
        }
    }
    candidates.insert(candidates.end(), outcome.salvaged.begin(), outcome.salvaged.end());
    return candidates;
}

} // namespace

Solution values_of(const Problem& problem, const Roster& roster, const Choices& choices) {
    Solution solution(problem.variables.size(), no_value);
    for (const AgentId agent : choices.ids()) {
        if (choices[agent] == no_value) {
            continue;
        }
        for_each_part(roster[agent], choices[agent], [&](const VirtualAgent& part, Value value) {
            if (part.variable && !part.is_copy) {
                solution[*part.variable] = value;
            }
        });
    }
    return solution;
}

std::optional<IdVector<VariableId, ValueSet>>
solution_set_in(const Findings& findings, const Solution& solution,
                const IdVector<VariableId, AgentId>& ids) {
    IdVector<VariableId, ValueSet> sets;
    for (const VariableId variable : ids.ids()) {
        const ValueSet* const values =
            findings.incumbent ? findings.incumbent->solutions.find(ids[variable]) : nullptr;
        if (values == nullptr || !values->contains(index_of(solution[variable]))) {
            return std::nullopt;
        }
        sets.add(*values);
    }
    return sets;
}

std::optional<Candidate> examine(const Problem& problem, Solution solution,
                                 const Weightings& weightings,
                                 const ObjectiveScale& objective_scale, const Limits& limits) {
    const InterruptionScope scope([&] { limits.enforce_after_grace(); });
    Appraisal appraisal = appraise(problem, solution, objective_scale.relaxation, weightings,
                                   objective_scale.penalty());
    if (!appraisal.score) {
        return std::nullopt;
    }
    return Candidate{std::move(solution), *appraisal.score,
                     std::move(appraisal.broken).value_or(std::vector<ConstraintId>())};
}

std::optional<Candidate> best_candidate(const Problem& problem, const Weightings& weightings,
                                        const ObjectiveScale& objective_scale, const Limits& limits,
                                        Execution& done) {
    Outcome& outcome = done.outcome;
    std::optional<Candidate> best;
    if (outcome.ending == Ending::unsatisfiable || outcome.findings.core) {
        return best;
    }
    const bool is_finished = outcome.ending == Ending::quiescent;
    try {
        for (const Choices& choices : candidates_of(outcome)) {
            Solution solution = values_of(problem, done.roster, choices);
            if (objective_scale.is_optimised && !is_finished) { // any value will do for a start
                std::ranges::replace(solution, no_value, Value{0});
            }
            std::optional<Candidate> next =
                std::ranges::count(solution, no_value) == 0
                    ? examine(problem, std::move(solution), weightings, objective_scale, limits)
                    : std::nullopt;
            if (next && (!best || next->score.weight < best->score.weight)) {
                best = std::move(next);
            }
            if (is_finished && !best) {
                throw std::logic_error("the agents settled on values that the checker rejects");
            }
        }
    } catch (const Stopped& stopped) {
        outcome.ending = stopped.ending;
    }
    return best;
}

} // namespace discsp
