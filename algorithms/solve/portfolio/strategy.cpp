#include "algorithms/solve/portfolio/strategy.hpp"

#include "algorithms/engine/forest/factor_graph.hpp"
#include "algorithms/engine/sat/estimate.hpp"
#include "algorithms/solve/portfolio/engine_stages.hpp"
#include "problems/support/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace discsp::automatic {
namespace {

using Pace = Stage::Pace;

/// Past this many actors, messages that carry a whole branch of assignments are too dear.
constexpr std::size_t many_actors = 2'000;
/// `dpop` is sure to finish, so it may take this many times a round's budget.
constexpr Steps trust_in_elimination = 16;
constexpr Steps longest_elimination = 1e10;

Strategy only(std::string_view algorithm, std::string reason) {
    return {{{algorithm, Pace::unbroken}}, std::move(reason)};
}

/// Only one agent acts in each of its cycles.
Stage path_stage() {
    return {"syncbb", Pace::sliced, 200, 0, {}, 5'000};
}

std::string width_of(const Shape& shape) {
    return fmt::format("{} have induced width {}{}{}", counted(shape.actors, "actor"), shape.width,
                       shape.elimination == out_of_reach ? " or more" : "",
                       shape.is_overstated ? " for all that the broker knows without --reveal-graph"
                                           : "");
}

Strategy by_elimination(const Shape& shape) {
    return only("dpop", fmt::format("its tables are small at induced width {}", shape.width));
}

Strategy by_sets(const Shape& shape, const ObjectiveScale& objective_scale) {
    return only(objective_scale.is_optimised ? "wdmac" : "aas1",
                "a domain has " + counted(shape.largest_domain, "value"));
}

bool suits_sets(const Shape& shape) {
    return shape.largest_domain > large_domain || shape.most_tuples > many_tuples;
}

/// One cycle over sets can outlast many slices of the others, so those get a head start.
Stage set_stage(std::string_view algorithm, Pace pace, const Shape& shape) {
    constexpr Steps wait_per_actor = 2e6;
    return {algorithm, pace, 2'000, wait_per_actor * static_cast<double>(shape.actors)};
}

/// While a chain waits for a slow link, the parties can work on others.
Stage patient_stage(std::string_view algorithm, std::uint64_t patience, Steps delay) {
    constexpr Steps per_step_of_chain = 2e6;
    constexpr double most_chains = 32;
    const double width = std::clamp(2 * delay / per_step_of_chain, 2.0, most_chains);
    return {.algorithm = algorithm,
            .pace = Pace::patient,
            .settings = {{"width", std::to_string(std::lround(width))}},
            .patience = patience};
}

/// Where the problem is not linear, chains get far more done without prices. Those then only give
/// the bound, unless they find plans that chains alone do not.
std::vector<Stage> planners(const Shape& shape, Steps delay) {
    Stage prices = patient_stage("prices", 100, delay);
    prices.cycles_without_solution = 100 + 25 * shape.owners;
    prices.resumes = true;
    if (is_linear(shape)) {
        return {prices};
    }
    Stage chains = patient_stage("chains", 200, delay);
    chains.cycles_without_solution = 12 * shape.owners;
    prices.cycles_in_reserve = 20 + 5 * shape.owners;
    return {chains, prices};
}

Strategy by_parties(const Shape& shape, Steps delay) {
    Strategy strategy{planners(shape, delay),
                      fmt::format("each of {} has a large {} of its own",
                                  counted(shape.owners, "agent"),
                                  is_linear(shape) ? "linear problem" : "schedule")};
    if (shape.largest_domain <= vast_domain) { // it finds some first plans that the engines miss
        Stage& scout = strategy.stages.emplace_back(
            Stage{"gdba", Pace::until_solved, 150, 0, {{"patience", "unlimited"}}, 50});
        scout.share = 200;
    }
    if (suits_engines(shape)) {
        Stage& prover = strategy.stages.emplace_back(cores_stage(shape));
        prover.share = 30;
        prover.entry = 200 * shape.clauses;
    }
    return strategy;
}

/// A small contradiction shows within a few cycles of `abt`. A walk's cycles get cheap as its
/// conflicts go, and it needs many of them. With few constraints for each value it is so likely to
/// succeed that it goes first, on trial.
std::vector<Stage> satisfiers_of_many(const Shape& shape, Pace pace) {
    constexpr std::uint64_t work_per_incidence = 400;
    const Stage refuter{"abt", pace, 150, 0, {}, 20};
    const Stage learner{"awc", pace, 150};
    Stage walk{"conflict-walk", pace, 100, 0, {}, 20'000, true};
    walk.needs_all_cycles = true;
    if (2 * shape.incidences > 3 * shape.actors * shape.largest_domain) {
        return {refuter, walk, learner};
    }
    walk.first_work = work_per_incidence * shape.incidences;
    return {walk, refuter, learner};
}

std::vector<Stage> satisfiers(const Shape& shape, Pace pace) {
    if (shape.actors > many_actors) {
        return satisfiers_of_many(shape, pace);
    }
    std::vector<Stage> stages{{"conflict-walk", pace, 100, 0, {}, 100, true},
                              {"afc-tree", pace, 150, 0, {{"symmetry", "on"}}},
                              {"awc", pace, 150}};
    if (constexpr std::size_t few_values = 8; shape.largest_domain > few_values) {
        stages.front().settings = {{"noise", "none"}}; // nearly every try would be a step back
    }
    if (suits_sets(shape)) {
        stages.push_back(set_stage("aas1", pace, shape));
    }
    return stages;
}

/// Whether the agents have several variables each, and their SAT engines few costs to add up.
bool suits_proof_by_cores(const Shape& shape) {
    return has_teams_of(2, shape) && shape.actors <= many_actors &&
           shape.clauses <= sat::most_clauses && shape.cost_terms <= most_cost_terms;
}

std::vector<Stage> optimisers(const Shape& shape, const ObjectiveScale& objective_scale) {
    const bool is_large = shape.actors > many_actors;
    std::vector<Stage> stages{
        is_large ? Stage{"dsa", Pace::sliced, 100, 0, {}, 100}
                 : Stage{"gdba", Pace::sliced, 150, 0, {{"patience", "unlimited"}}, 50}};
    stages.front().is_first_choice = stages.front().leaves_values = true;
    if (has_long_sums(shape) ||
        (has_teams_of(least_team, shape) &&
         (suits_engines(shape) || shape.largest_domain <= forest::most_values))) {
        stages.insert(stages.begin(), planner_stage(shape));
    }
    if (suits_proof_by_cores(shape) && objective_scale.relaxation == Relaxation::none) {
        stages.push_back(cores_stage(shape));
    }
    if (!is_large && shape.most_tuples <= few_tuples) {
        stages.push_back({.algorithm = "maxsum",
                          .per_message = 200,
                          .fewest_cycles = 100,
                          .alternative = {{"damping", "50"}}});
    }
    stages.push_back(
        {"dsa-sdp", Pace::sliced, 100, 0, {{"period", "10"}, {"patience", "300"}}, 100});
    if (objective_scale.relaxation == Relaxation::none) {
        std::ranges::copy(satisfiers(shape, Pace::until_solved), std::back_inserter(stages));
    }
    if (!is_large) {
        stages.push_back({.algorithm = "pt-fb",
                          .per_message = 150,
                          .fewest_cycles = 4 * shape.actors,
                          .share = 4,
                          .probes = true});
        stages.push_back({"bnb-adopt", Pace::sliced, 200});
        stages.push_back({"afb", Pace::sliced, 150});
    }
    if (!is_large && suits_sets(shape)) {
        stages.push_back(set_stage("wdmac", Pace::sliced, shape));
    }
    return stages;
}

} // namespace

Strategy by_search(const Shape& shape, const ObjectiveScale& objective_scale, Steps delay) {
    // Where the SAT engines of several agents lead, the planner gets only slices.
    const bool yields_to_cores = shape.owners > 1 && shape.largest_domain <= vast_domain &&
                                 suits_clause_learning(shape, objective_scale);
    const bool is_joint = is_joint_plan(shape) && !yields_to_cores &&
                          (objective_scale.is_optimised || shape.most_tuples > many_tuples);
    if (shape.largest_domain > vast_domain && !is_joint) {
        Strategy strategy = by_sets(shape, objective_scale);
        if (has_long_sums(shape)) {
            strategy.stages.insert(strategy.stages.begin(), planner_stage(shape));
            strategy.stages.front().fewest_cycles = 1'000;
        }
        return strategy;
    }
    Strategy strategy = !objective_scale.is_optimised
                            ? Strategy{satisfiers(shape, Pace::sliced), width_of(shape)}
                        : is_joint ? by_parties(shape, delay)
                                   : Strategy{optimisers(shape, objective_scale), width_of(shape)};
    if (suits_engines(shape) && !objective_scale.is_optimised) {
        strategy.stages.insert(strategy.stages.begin(), cores_stage(shape));
    }
    if (is_joint && !objective_scale.is_optimised) {
        strategy.stages.insert(strategy.stages.begin(), planner_stage(shape));
    }
    if (shape.elimination <= longest_elimination) {
        strategy.stages.push_back(
            {"dpop", Pace::unbroken, 0, shape.elimination / trust_in_elimination});
    }
    return strategy;
}

bool is_narrow(const Shape& shape) {
    constexpr Steps per_component = 1e6;
    constexpr Steps per_constraint = 2'000;
    return shape.elimination <= per_component * static_cast<double>(shape.components) +
                                    per_constraint * static_cast<double>(shape.constraints);
}

bool is_separable(const ObjectiveScale& objective_scale) {
    return objective_scale.relaxation == Relaxation::none ||
           objective_scale.relaxation == Relaxation::count;
}

Strategy base_strategy_for(const Shape& shape, const ObjectiveScale& objective_scale, Steps delay) {
    if (objective_scale.relaxation == Relaxation::hierarchical) {
        return only("incremental-relaxation", "the cost is the largest importance broken");
    }
    if (objective_scale.relaxation == Relaxation::maximal) {
        return {{path_stage(), {"iterative-dba", Pace::sliced, 150}},
                "the cost is the most that one agent breaks"};
    }
    if (is_narrow(shape)) {
        return by_elimination(shape);
    }
    Strategy strategy = by_search(shape, objective_scale, delay);
    if (suits_clause_learning(shape, objective_scale)) {
        lead_with_cores(strategy.stages, shape);
    }
    return strategy;
}

Strategy strategy_for(const Shape& shape, const ObjectiveScale& objective_scale,
                      bool saves_cycles) {
    Strategy strategy = base_strategy_for(shape, objective_scale, 0);
    if (!is_narrow(shape) && suits_cdcl(shape, objective_scale)) {
        if (saves_cycles) {
            strategy.stages.push_back(late_cdcl_stage(shape));
        } else {
            add_cdcl(strategy.stages, shape, objective_scale);
        }
    }
    if (!objective_scale.is_optimised) {
        walk_before_engines(strategy.stages);
    }
    return strategy;
}

std::string Strategy::text() const {
    std::vector<std::string_view> names;
    for (const Stage& stage : stages) {
        if (stage.pace != Pace::until_solved) {
            names.push_back(stage.algorithm);
        }
    }
    return fmt::format("{}{}, as {}", fmt::join(names, ", "), names.size() > 1 ? " in turn" : "",
                       reason);
}

} // namespace discsp::automatic
