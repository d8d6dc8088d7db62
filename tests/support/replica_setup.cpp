#include "tests/support/replica_setup.hpp"

#include "algorithms/protocols/catalogue.hpp"
#include "algorithms/runtime/replica_plan.hpp"

namespace discsp::test {
namespace {

Weightings weightings_for(const Problem& problem, Relaxation relaxation) {
    const Pricing pricing(problem);
    return pricing.weightings(pricing.objective_scale(relaxation));
}

} // namespace

ReplicaSetup::ReplicaSetup(const Problem& problem, const SolveOptions& options)
    : ReplicaSetup(problem, options, weightings_for(problem, options.relaxation)) {}

ReplicaSetup::ReplicaSetup(const Problem& problem, const SolveOptions& options,
                           const Weightings& weightings)
    : run(prepare_replicas(
          problem, reformulate(problem, weightings, Sharing::directly),
          run_options_for(find_algorithm(options.algorithm), options.settings, options), roster)) {
    const ReplicaLayout& layout = *run.run_options.context->layout;
    for (const AgentSetup& setup : run.agents) {
        if (layout.is_replica(setup.problem.self())) {
            local_problems.emplace_back(setup.problem, layout,
                                        MasOptions::from(run.run_options.settings));
        }
    }
}

IdVector<AgentId, std::uint64_t> ReplicaSetup::values_in(const Solution& solution) {
    IdVector<AgentId, std::uint64_t> values(roster.size());
    std::ranges::transform(solution, values.begin(), index_of<Value>);
    for (mas::ReplicaProblem& local_problem : local_problems) {
        Box tuple;
        for (const AgentId variable : local_problem.variables) {
            tuple.add(ValueSet::of(values[variable]));
        }
        for (mas::ReplicaProblem::HeldConstraint& held : local_problem.held) {
            values[local_problem.self()] =
                plus(values[local_problem.self()], held.constraint.weights_in(tuple, turn).low);
        }
    }
    return values;
}

ValueSet set_of(std::initializer_list<std::uint64_t> values) {
    ValueSet set;
    for (const std::uint64_t value : values) {
        set = set | ValueSet::of(value);
    }
    return set;
}

} // namespace discsp::test
