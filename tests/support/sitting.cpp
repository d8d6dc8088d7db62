#include "tests/support/sitting.hpp"

#include "algorithms/protocols/catalogue.hpp"
#include "algorithms/runtime/replica_plan.hpp"

namespace discsp::test {
namespace {

Stakes stakes_for(const Problem& problem, Relaxation relaxation) {
    const Pricing pricing(problem);
    return pricing.stakes(pricing.tariff(relaxation));
}

} // namespace

Sitting::Sitting(const Problem& problem, const SolveOptions& options)
    : Sitting(problem, options, stakes_for(problem, options.relaxation)) {}

Sitting::Sitting(const Problem& problem, const SolveOptions& options, const Stakes& stakes)
    : run(prepare_forum(problem, reformulate(problem, stakes, Sharing::directly),
                        rules_for(find_algorithm(options.algorithm), options.settings, options),
                        roster)) {
    const Forum& forum = *run.rules.commons->forum;
    for (const AgentSetup& setup : run.agents) {
        if (forum.is_speaker(setup.problem.self())) {
            mandates.emplace_back(setup.problem, forum);
        }
    }
}

IdVector<AgentId, std::uint64_t> Sitting::values_in(const Solution& solution) {
    IdVector<AgentId, std::uint64_t> values(roster.size());
    std::ranges::transform(solution, values.begin(), index_of<Value>);
    for (mas::Mandate& mandate : mandates) {
        Box tuple;
        for (const AgentId variable : mandate.variables) {
            tuple.add(ValueSet::of(values[variable]));
        }
        for (mas::Mandate::Duty& duty : mandate.duties) {
            values[mandate.self()] =
                plus(values[mandate.self()], duty.constraint.weights_in(tuple, turn).low);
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
