#include "algorithms/solve/portfolio/engine_stages.hpp"

#include "algorithms/engine/linear/suitability.hpp"
#include "algorithms/engine/sat/estimate.hpp"

#include <algorithm>

namespace discsp::automatic {
namespace {

constexpr std::size_t large_team = 10;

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

/// On logic, even a few cycles of a planner can take seconds, and so can those of any search that
/// tries a wide constraint's tuples. Such stages get their turn once `cdcl` has had two long
/// slices. Where tuples are few, a local search may well finish before the clauses are even
/// written.
void lead_with_cdcl(std::vector<Stage>& stages, const Shape& shape) {
    constexpr Steps head_start = 5e7;
    const bool has_many_tuples = shape.most_tuples > many_tuples;
    for (Stage& stage : stages) {
        if (plans_by_party(stage) ? shape.logical > 0 && shape.schedules == 0 : has_many_tuples) {
            stage.entry = std::max(stage.entry, head_start);
        }
    }
    const bool follows_walk = !has_many_tuples && stages.front().algorithm == "conflict-walk";
    Stage& cdcl = *stages.insert(stages.begin() + (follows_walk ? 1 : 0), cdcl_stage(shape));
    cdcl.entry = has_many_tuples ? 0 : cdcl.entry;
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

/// Each agent keeps a literal for every value of every shared variable, and each decision waits for
/// a token to go round them all.
bool suits_cdcl(const Shape& shape, const ObjectiveScale& objective_scale) {
    constexpr std::size_t most_agents = 200;
    constexpr std::size_t most_actors = 20'000;
    constexpr std::size_t most_literals = 3'000'000;
    return objective_scale.relaxation == Relaxation::none && shape.owners > 0 &&
           shape.owners <= most_agents && shape.actors <= most_actors &&
           shape.largest_domain <= most_literals / (shape.owners * shape.actors) &&
           (shape.cost_terms <= most_cost_terms ||
            (has_teams_of(least_team, shape) && (shape.logical > 0 || is_linear(shape))));
}

Stage cdcl_stage(const Shape& shape) {
    constexpr Steps per_clause = 5;
    return {.algorithm = "cdcl",
            .per_message = 1'000,
            .entry = per_clause * shape.clauses,
            .fewest_cycles = 30'000,
            .share = 8,
            .first_work = 50'000'000};
}

void add_cdcl(std::vector<Stage>& stages, const Shape& shape,
              const ObjectiveScale& objective_scale) {
    if (shape.owners > 1) {
        std::erase_if(stages, [](const Stage& stage) { return stage.algorithm == "cores"; });
    }
    if (objective_scale.is_optimised && shape.copies > 0 && has_teams_of(large_team, shape)) {
        // Large parties with constraints of their own get far better plans from the planners.
        Stage& prover = stages.emplace_back(cdcl_stage(shape));
        prover.share = 30;
        prover.entry = 200 * shape.clauses;
    } else if (has_teams_of(least_team, shape) || shape.most_tuples > few_tuples) {
        lead_with_cdcl(stages, shape);
    } else {
        const auto exact = std::ranges::find_if(stages, [](const Stage& stage) {
            return is_among(stage, {"awc", "pt-fb"});
        });
        stages.insert(exact, cdcl_stage(shape));
    }
}

} // namespace discsp::automatic
