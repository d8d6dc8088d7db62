#include "actors/parties/stages.hpp"

#include "actors/parties/agreement.hpp"
#include "algorithms/engine/local_solutions.hpp"
#include "algorithms/solve/backend/execute.hpp"
#include "algorithms/solve/portfolio/stage_settings.hpp"

namespace discsp {
namespace {

/// Only the rules for a sum of costs ask about the graph, which a large party makes dear to draw.
automatic::Shape shape_declared(const Declarations& declarations,
                                const ObjectiveScale& objective_scale) {
    const Directory directory(declarations);
    if (objective_scale.is_optimised && automatic::is_separable(objective_scale)) {
        return automatic::shape_of(directory.graph());
    }
    automatic::Shape shape;
    for (const Directory::Member& member : directory.members) {
        shape.add({.actors = 1, .largest_domain = member.seat.domain_size});
    }
    return shape;
}

RunOptions private_run_options(std::string_view name, const Settings::Values& settings,
                               const ObjectiveScale& objective_scale, const SolveOptions& search) {
    const Algorithm& algorithm = algorithm_for(name, objective_scale);
    refuse_if_gathering(algorithm);
    RunOptions run_options = run_options_for(algorithm, settings, search);
    refuse_local_solutions_in_private(run_options.settings);
    return run_options;
}

} // namespace

Stages stages_for(const Declarations& declarations, const ObjectiveScale& objective_scale,
                  const SolveOptions& search) {
    if (search.explains && search.algorithm != "auto" && search.algorithm != "explain") {
        throw InputError("in a private run --explain has its own algorithm; leave out --algorithm");
    }
    if (search.explains || search.algorithm != "auto") {
        const std::string name = search.explains ? "explain" : search.algorithm;
        return {private_run_options(name, search.settings, objective_scale, search), std::nullopt,
                ""};
    }
    automatic::check_settings(search.algorithm, search.settings);
    const automatic::Strategy strategy = automatic::private_strategy_for(
        shape_declared(declarations, objective_scale), objective_scale);
    const auto run_options_of = [&](const automatic::Stage& stage) {
        return private_run_options(stage.algorithm, automatic::settings_for(stage, search.settings),
                                   objective_scale, search);
    };
    return {run_options_of(strategy.stages.front()),
            strategy.stages.size() > 1 ? std::optional(run_options_of(strategy.stages.back()))
                                       : std::nullopt,
            strategy.text()};
}

} // namespace discsp
