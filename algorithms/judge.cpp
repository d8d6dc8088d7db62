#include "algorithms/judge.hpp"

#include "problems/relaxation.hpp"

namespace discsp {
namespace {

using Choices = IdVector<AgentId, Value>;

/// Nothing if some agent stopped before it chose a value, unless any value will do for a start.
std::optional<Solution> gather(const Problem& problem, const Roster& roster, const Choices& choices,
                               bool fills_gaps) {
    Solution solution(problem.variables.size(), fills_gaps ? Value{0} : no_value);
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
    return std::ranges::count(solution, no_value) == 0 ? std::optional(solution) : std::nullopt;
}

/// The incumbent comes first, and so wins a tie.
std::vector<Choices> candidates_of(const Outcome& outcome) {
    std::vector<Choices> candidates{outcome.values_with_incumbent()};
    if (candidates.front() != outcome.values) {
        candidates.push_back(outcome.values);
    }
    candidates.insert(candidates.end(), outcome.salvaged.begin(), outcome.salvaged.end());
    return candidates;
}

} // namespace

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

std::optional<Cost> bound_for(const Tally& tally, const Tariff& tariff, std::optional<Cost> cost) {
    // What agents prove holds only of solutions better than the best that they have met.
    const Weight bound = std::min(tally.bound, tally.best);
    if (!tariff.is_optimised || bound == infinite) {
        return std::nullopt;
    }
    return cost && tariff.weight_of(*cost) <= static_cast<long double>(bound)
               ? cost
               : tariff.cost_of(bound);
}

std::optional<Cost> final_bound(Status status, const Tally& tally, const Tariff& tariff,
                                std::optional<Cost> cost) {
    return status == Status::optimal ? cost : bound_for(tally, tariff, cost);
}

void judge(const Problem& problem, const Execution& done, const Rules& rules, const Tariff& tariff,
           const Goal& goal, Answer& answer) {
    const Outcome& outcome = done.outcome;
    if (outcome.ending == Ending::unsatisfiable || outcome.findings.core) {
        answer.status = Status::unsatisfiable;
        return;
    }
    const bool is_finished = outcome.ending == Ending::quiescent;
    for (const Choices& choices : candidates_of(outcome)) {
        std::optional<Solution> solution =
            gather(problem, done.roster, choices, tariff.is_optimised && !is_finished);
        const Appraisal appraisal =
            solution ? appraise(problem, *solution, tariff.relaxation) : Appraisal();
        const Status status = appraisal.cost
                                  ? status_for(*appraisal.cost, outcome.ending, rules, tariff, goal)
                                  : Status::unknown;
        if (status != Status::unknown &&
            (!answer.cost || tariff.weight_of(*appraisal.cost) < tariff.weight_of(*answer.cost))) {
            answer.status = status;
            answer.cost = appraisal.cost;
            answer.broken = appraisal.broken;
            answer.solution = std::move(solution);
        }
        if (is_finished && !answer.solution) {
            throw std::logic_error("the agents settled on values that the checker rejects");
        }
    }
    if (outcome.loss && !answer.solution) {
        std::rethrow_exception(outcome.loss);
    }
    answer.bound = final_bound(answer.status, outcome.tally, tariff, answer.cost);
    if (answer.solution && rules.algorithm->procedure != nullptr) {
        IdVector<VariableId, AgentId> ids;
        for (const AgentId id : IdRange<AgentId>(problem.variables.size())) {
            ids.add(id);
        }
        answer.solution_set = solution_set_in(outcome.findings, *answer.solution, ids);
    }
}

} // namespace discsp
