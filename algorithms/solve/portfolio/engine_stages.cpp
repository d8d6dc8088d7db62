#include "algorithms/solve/portfolio/engine_stages.hpp"

#include "algorithms/engine/linear/suitability.hpp"
#include "algorithms/engine/sat/estimate.hpp"

#include <algorithm>

namespace discsp::automatic {
namespace {

constexpr std::size_t large_team = 10;
/// Work for about a tenth of a second.
constexpr std::uint64_t short_try = 30'000'000;

/// Its cycles are few and dear: in each, one agent calls its engine several times. A slice starts
/// with encoding, and so should not be short.
Stage engine_stage(std::string_view algorithm, Steps per_value, const Shape& shape) {
    constexpr Steps first_slice = 1e9;
    const Steps per_cycle = per_value *
                            static_cast<double>((shape.incidences + 1) * shape.largest_domain) /
                            static_cast<double>(shape.owners);
    return {.algorithm = algorithm,
            .per_message = 1'000,
            .fewest_cycles =
                static_cast<std::uint64_t>(std::clamp(first_slice / per_cycle, 100.0, 600.0)),
            .per_cycle = per_cycle};
}

/// Each agent keeps one for every value of every shared variable.
double literals_of_cdcl(const Shape& shape) {
    return static_cast<double>(shape.owners * shape.actors) *
           static_cast<double>(shape.largest_domain);
}

Stage cdcl_stage(const Shape& shape) {
    constexpr Steps per_clause = 5;
    constexpr Steps per_literal = 10;
    return {.algorithm = "cdcl",
            .per_message = 1'000,
            .entry = per_clause * shape.clauses_beside_sums + per_literal * literals_of_cdcl(shape),
            .fewest_cycles = 30'000,
            .share = 8,
            .first_work = 2 * short_try};
}

/// On logic, even a few cycles of a planner can take seconds, and so can those of a complete search
/// that tries a wide constraint's tuples. Such stages get their turn once `cdcl` has had two long
/// slices.
void lead_with_cdcl(std::vector<Stage>& stages, const Shape& shape) {
    constexpr Steps head_start = 5e7;
    for (Stage& stage : stages) {
        stage.is_first_choice = false;
        if (plans_by_party(stage) ? shape.logical > 0 && shape.schedules == 0
                                  : shape.most_tuples > many_tuples && !stage.leaves_values) {
            stage.entry = std::max(stage.entry, head_start);
        } else if (stage.pace != Stage::Pace::unbroken && !stage.needs_all_cycles &&
                   !plans_by_party(stage)) {
            stage.first_work = short_try;
        }
    }
    Stage& cdcl = *stages.insert(stages.begin(), cdcl_stage(shape));
    cdcl.fewest_cycles = 100'000;
    cdcl.first_work = 0;
    cdcl.share = 30;
}

} // namespace

bool has_teams_of(std::size_t actors, const Shape& shape) {
    constexpr std::size_t most_parties = 64; // they take turns
    constexpr std::size_t most_actors = 200'000;
    return shape.owners > 0 && shape.owners <= most_parties &&
           shape.actors >= actors * shape.owners && shape.actors <= most_actors;
}

bool suits_engines(const Shape& shape) {
    constexpr std::size_t most_actors = 20'000;
    return has_teams_of(shape.most_tuples > many_tuples ? 1 : least_team, shape) &&
           shape.actors <= most_actors && shape.clauses <= sat::most_clauses;
}

bool is_linear(const Shape& shape) {
    return shape.schedules == 0 && linear::are_mostly_suited(shape.nonlinear, shape.wide);
}

bool is_joint_plan(const Shape& shape) {
    const bool is_long_schedule = shape.schedules > 0 && shape.largest_domain > vast_domain;
    return has_teams_of(is_long_schedule ? 1 : large_team, shape) &&
           (is_linear(shape) || shape.schedules > 0);
}

bool has_long_sums(const Shape& shape) {
    return has_teams_of(1, shape) && is_linear(shape) && shape.most_tuples > many_tuples &&
           (shape.nonlinear == 0 || shape.clauses <= sat::most_clauses);
}

Stage planner_stage(const Shape& shape) {
    Stage stage = engine_stage(is_linear(shape) ? "prices" : "chains", 100, shape);
    stage.settings = {{"patience", "unlimited"}};
    if (!is_linear(shape)) { // a local search uses all the work that it is allowed
        stage.per_cycle = std::max(stage.per_cycle, 3e6);
        stage.fewest_cycles = 100;
    }
    return stage;
}

Stage cores_stage(const Shape& shape) {
    constexpr Steps per_clause = 20;
    constexpr Steps head_start = 1e8;
    Stage stage = engine_stage("cores", 500, shape);
    stage.entry = per_clause * shape.clauses + (shape.copies > 0 ? 0 : head_start);
    return stage;
}

bool suits_clause_learning(const Shape& shape, const ObjectiveScale& objective_scale) {
    if (!suits_engines(shape) || shape.logical == 0 || shape.cost_terms > most_cost_terms ||
        objective_scale.relaxation != Relaxation::none) {
        return false;
    }
    return shape.owners == 1 ||
           (objective_scale.is_optimised ? shape.schedules == 0 : shape.most_tuples > many_tuples);
}

bool is_among(const Stage& stage, std::initializer_list<std::string_view> names) {
    return std::ranges::find(names, stage.algorithm) != names.end();
}

bool plans_by_party(const Stage& stage) {
    return is_among(stage, {"chains", "prices"});
}

void lead_with_cores(std::vector<Stage>& stages, const Shape& shape) {
    auto place = std::ranges::find(stages, "cores", &Stage::algorithm);
    if (place == stages.end()) {
        place = stages.insert(place, cores_stage(shape));
    }
    place->entry = 0;
    place->fewest_cycles = shape.owners > 1 && shape.cost_terms == 0 ? 400 : 100;
    place->share = std::max(place->share, 20.0);
    const bool waits = shape.schedules > 0 && stages.front().algorithm == "chains";
    for (Stage& stage : stages) {
        if (plans_by_party(stage) && !waits) { // on logic, even a few cycles can take seconds
            constexpr std::uint64_t cycles_of_a_trial = 20;
            stage.fewest_cycles = std::min(stage.fewest_cycles, cycles_of_a_trial);
            stage.rounds_to_wait = 2;
        }
    }
    std::rotate(stages.begin() + (waits ? 1 : 0), place, place + 1);
}

bool suits_cdcl(const Shape& shape, const ObjectiveScale& objective_scale) {
    constexpr std::size_t most_agents = 200; // each decision waits for a token to go round them all
    constexpr std::size_t most_actors = 20'000;
    constexpr double most_literals = 3e6;
    return objective_scale.relaxation == Relaxation::none && shape.owners > 0 &&
           shape.owners <= most_agents && shape.actors <= most_actors &&
           literals_of_cdcl(shape) <= most_literals &&
           shape.clauses_beside_sums <= 2 * sat::most_clauses &&
           (shape.cost_terms <= most_cost_terms ||
            (has_teams_of(least_team, shape) && (shape.logical > 0 || is_linear(shape))));
}

Stage late_cdcl_stage(const Shape& shape) {
    Stage stage = cdcl_stage(shape);
    stage.rounds_to_wait = 3;
    stage.fewest_cycles = 5'000;
    return stage;
}

void add_cdcl(std::vector<Stage>& stages, const Shape& shape,
              const ObjectiveScale& objective_scale) {
    if (shape.owners > 1) {
        std::erase_if(stages, [](const Stage& stage) { return stage.algorithm == "cores"; });
    }
    // Large parties with constraints of their own get far better plans from the planners.
    if (objective_scale.is_optimised && shape.copies > 0 && has_teams_of(large_team, shape)) {
        Stage& prover = stages.emplace_back(cdcl_stage(shape));
        prover.share = 30;
        prover.entry = 200 * shape.clauses;
    } else if (shape.cost_terms > most_cost_terms) { // its plans improve in small steps
        stages.insert(stages.begin(), cdcl_stage(shape));
    } else if (has_teams_of(least_team, shape) || shape.most_tuples > few_tuples) {
        lead_with_cdcl(stages, shape);
    } else {
        const auto exact = std::ranges::find_if(stages, [](const Stage& stage) {
            return is_among(stage, {"awc", "pt-fb"});
        });
        stages.insert(exact, cdcl_stage(shape));
    }
}

void walk_before_engines(std::vector<Stage>& stages) {
    const auto walk = std::ranges::find(stages, "conflict-walk", &Stage::algorithm);
    if (walk != stages.end() &&
        (plans_by_party(stages.front()) || stages.front().algorithm == "cdcl")) {
        walk->first_work = walk->needs_all_cycles ? walk->first_work : 2 * short_try;
        std::rotate(stages.begin(), walk, walk + 1);
    }
}

} // namespace discsp::automatic
