#include "actors/parties/stages.hpp"

#include "actors/parties/agreement.hpp"
#include "algorithms/solve/portfolio/stage_settings.hpp"
#include "algorithms/solve/backend/execute.hpp"
#include "algorithms/engine/local_solutions.hpp"

namespace discsp {
namespace {

/// Only the rules for a sum of costs ask about the graph, which a large party makes dear to draw.
automatic::Shape shape_declared(const Declarations& declarations, const Tariff& tariff) {
    const Roll roll(declarations);
    if (tariff.is_optimised && automatic::is_separable(tariff)) {
        return automatic::shape_of(roll.graph());
    }
    automatic::Shape shape;
    for (const Roll::Member& member : roll.members) {
        shape.add({.actors = 1, .largest_domain = member.seat.domain_size});
    }
    return shape;
}

Rules private_rules(std::string_view name, const Settings::Values& settings, const Tariff& tariff,
                    const SolveOptions& search) {
    const Algorithm& algorithm = algorithm_for(name, tariff);
    refuse_if_gathering(algorithm);
    Rules rules = rules_for(algorithm, settings, search);
    refuse_local_solutions_in_private(rules.settings);
    return rules;
}

} // namespace

Programme programme_for(const Declarations& declarations, const Tariff& tariff,
                        const SolveOptions& search) {
    if (search.explains && search.algorithm != "auto" && search.algorithm != "explain") {
        throw InputError("in a private run --explain has its own algorithm; leave out --algorithm");
    }
    if (search.explains || search.algorithm != "auto") {
        const std::string name = search.explains ? "explain" : search.algorithm;
        return {private_rules(name, search.settings, tariff, search), std::nullopt, ""};
    }
    automatic::check_settings(search.algorithm, search.settings);
    const automatic::Strategy strategy =
        automatic::private_strategy_for(shape_declared(declarations, tariff), tariff);
    const auto rules_of = [&](const automatic::Stage& stage) {
        return private_rules(stage.algorithm, automatic::settings_for(stage, search.settings),
                             tariff, search);
    };
    return {rules_of(strategy.stages.front()),
            strategy.stages.size() > 1 ? std::optional(rules_of(strategy.stages.back()))
                                       : std::nullopt,
            strategy.text()};
}

} // namespace discsp
