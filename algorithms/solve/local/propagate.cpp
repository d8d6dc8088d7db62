#include "algorithms/solve/local/propagate.hpp"

#include "algorithms/protocols/backtracking/consistency/consistency.hpp"
#include "algorithms/protocols/catalogue.hpp"
#include "algorithms/solve/local/execute.hpp"

namespace discsp {

std::vector<Literal> Propagated::remaining(const Problem& problem, VariableId id) const {
    const Domain& domain = *problem.variables[id].domain;
    std::vector<Literal> values;
    for (const Value value : domain.values()) {
        if (ending != Ending::unsatisfiable && !pruned[id].contains(value)) {
            values.push_back(domain.literal(value));
        }
    }
    return values;
}

RunOptions propagation_options(std::size_t k, const SolveOptions& options) {
    return run_options_for(find_protocol("consistency"), {{"k", std::to_string(k)}}, options);
}

Weightings propagation_weightings(const Problem& problem) {
    Weightings weightings;
    for (const Constraint& constraint : problem.constraints) {
        // A constraint prunes more when it is whole than its pieces do.
        constexpr std::size_t most = ConsistencyAgent::most_tuples;
        weightings.add(
            {.label = weightings.size(),
             .is_divisible = count_tuples(constraint.relation->domains(), most + 1) > most});
    }
    return weightings;
}

Propagated propagate(const Problem& problem, RunOptions run_options, const SolveOptions& options,
                     Runtime& runtime, HeadStart start) {
    start.pruned.resize(problem.variables.size());
    Weightings weightings = propagation_weightings(problem);
    for (const ConstraintId id : start.settled) {
        weightings[id].is_settled = true;
    }
    const auto add_removed = [&](const Roster& roster, RunContext& context) {
        for (const AgentId agent : roster.ids()) {
            if (const std::optional<VariableId> variable = roster[agent].variable) {
                for (const auto& [value, causes] : start.pruned[*variable]) {
                    context.removed.push_back({agent, value});
                }
            }
        }
    };
    const Execution done =
        execute(problem, weightings, std::move(run_options), add_removed, options, runtime);
    for (const Removal& removal : done.outcome.findings.removed) {
        if (const std::optional<VariableId> variable = done.roster[removal.agent].variable) {
            std::set<ConstraintId>& causes = start.pruned[*variable][removal.value];
            if (removal.label) {
                causes.insert(id_at<ConstraintId>(*removal.label));
            }
        }
    }
    return {done.outcome.ending, std::move(start.pruned), done.metrics};
}

Problem without(const Pruned& pruned, Problem problem) {
    for (const VariableId id : pruned.ids()) {
        std::vector<Value> values;
        for (const auto& [value, causes] : pruned[id]) {
            values.push_back(value);
        }
        if (!values.empty()) {
            problem.constraints.add({.name = "propagation",
                                     .scope = {id},
                                     .relation = std::make_shared<const Relation>(
                                         std::vector{problem.variables[id].domain},
                                         Table::forbidding(1, values.size(), values)),
                                     .holder = problem.party});
        }
    }
    return problem;
}

} // namespace discsp
