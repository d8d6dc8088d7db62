#include "algorithms/solve/portfolio/private_strategy.hpp"

#include "algorithms/engine/sat/estimate.hpp"
#include "algorithms/protocols/catalogue.hpp"
#include "algorithms/solve/portfolio/engine_stages.hpp"

#include <algorithm>

namespace discsp::automatic {
namespace {

bool is_allowed(const Stage& stage, const Privacy& privacy) {
    const Algorithm& algorithm = find_algorithm(stage.algorithm);
    return privacy.allows(algorithm, algorithm.settings_from({}));
}

/// `dpop` hands over whole tables, where `cores` answers only what it is asked.
void put_cores_before_dpop(Strategy& strategy, const Shape& shape) {
    constexpr double few_clauses = 1e5;
    if (has_teams_of(1, shape) && shape.clauses <= few_clauses) {
        strategy.stages.front().rounds_to_wait = 1;
        lead_with_cores(strategy.stages, shape);
        strategy.reason =
            "cores reveals less, and dpop finishes what it leaves: " + strategy.reason;
    }
}

/// The searches between whole parties keep to any `shared_with`, and `cores` is complete.
void stand_in_with_engines(std::vector<Stage>& stages, const Shape& shape,
                           const ObjectiveScale& objective_scale) {
    const bool affords_cores = shape.clauses <= sat::most_clauses;
    if (affords_cores && std::ranges::count(stages, "cores", &Stage::algorithm) == 0) {
        Stage cores = cores_stage(shape);
        if (shape.cost_terms > most_cost_terms) { // a proof is unlikely, and each cycle is slow
            constexpr Steps head_start_of_planner = 3e8;
            cores.entry = std::max(cores.entry, head_start_of_planner);
            cores.fewest_cycles = 20;
        }
        stages.insert(objective_scale.is_optimised ? stages.end() : stages.begin(), cores);
    }
    if ((objective_scale.is_optimised || !affords_cores) &&
        std::ranges::none_of(stages, plans_by_party)) {
        stages.insert(stages.begin(), planner_stage(shape));
    }
}

/// These send a row of the holder's costs for each value, which gives calendars and prices away.
/// So where whole parties can plan, they only help out if that has found nothing for long.
void hold_back_rows_of_costs(std::vector<Stage>& stages) {
    if (std::ranges::none_of(stages, plans_by_party)) {
        return;
    }
    std::erase_if(stages, [](const Stage& stage) {
        return is_among(stage, {"maxsum", "dsa-sdp"});
    });
    for (Stage& stage : stages) {
        if (is_among(stage, {"gdba", "dsa", "conflict-walk"})) {
            stage.pace = Stage::Pace::until_solved;
            stage.is_first_choice = false;
            stage.rounds_to_wait = 3;
        }
    }
}

/// Its reasons give constraints away, and it would tell all of the costs. So it only helps to find
/// a first solution.
void keep_cdcl_in_reserve(std::vector<Stage>& stages, const Shape& shape, const Privacy& privacy) {
    Stage stage = late_cdcl_stage(shape);
    if (is_allowed(stage, privacy)) {
        stage.pace = Stage::Pace::until_solved;
        stages.push_back(stage);
    }
}

} // namespace

Strategy private_strategy_for(const Shape& shape, const ObjectiveScale& objective_scale,
                              Steps delay, const Privacy& privacy) {
    const bool is_sum = is_separable(objective_scale);
    const bool is_restricted = !privacy.against_shared.empty();
    Strategy strategy = is_sum && is_restricted ? by_search(shape, objective_scale, delay)
                                                : base_strategy_for(shape, objective_scale, delay);
    std::vector<Stage>& stages = strategy.stages;
    const Stage first = stages.front();
    if (is_sum && !is_restricted && is_narrow(shape)) {
        put_cores_before_dpop(strategy, shape);
    }
    const auto barred =
        std::erase_if(stages, [&](const Stage& stage) { return !is_allowed(stage, privacy); });
    if (is_sum && barred > 0 && has_teams_of(1, shape) && (is_restricted || stages.empty())) {
        stand_in_with_engines(stages, shape, objective_scale);
    }
    if (stages.empty()) {
        const Algorithm& algorithm = find_algorithm(first.algorithm);
        privacy.enforce(algorithm, algorithm.settings_from({}), algorithm.name);
    }
    hold_back_rows_of_costs(stages);
    if (!is_narrow(shape) && suits_cdcl(shape, objective_scale)) {
        keep_cdcl_in_reserve(stages, shape, privacy);
    }
    for (Stage& stage : stages) { // a round of prices that owners set takes more cycles
        stage.cycles_without_solution *= is_restricted && stage.algorithm == "prices" ? 4U : 1U;
    }
    strategy.may_prove = barred == 0 || std::ranges::any_of(stages, [](const Stage& stage) {
                             const Algorithm& algorithm = find_algorithm(stage.algorithm);
                             return stage.pace != Stage::Pace::until_solved &&
                                    algorithm.is_complete(algorithm.settings_from({}));
                         });
    if (!strategy.may_prove) {
        strategy.reason += ", and no complete search keeps to shared_with";
    }
    return strategy;
}

} // namespace discsp::automatic
