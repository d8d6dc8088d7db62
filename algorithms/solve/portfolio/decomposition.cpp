#include "algorithms/solve/portfolio/decomposition.hpp"

#include "algorithms/protocols/catalogue.hpp"
#include "algorithms/solve/backend/verification.hpp"
#include "algorithms/solve/portfolio/stage_settings.hpp"
#include "problems/support/assert.hpp"
#include "problems/support/interruption.hpp"

#include <algorithm>
#include <utility>

namespace discsp::automatic {
namespace {

/// The narrow components become one, since a run for each would cost more than its work.
std::vector<Component> grouped(std::vector<Component> components,
                               const ObjectiveScale& objective_scale) {
    const auto apart =
        std::stable_partition(components.begin(), components.end(), [&](const Component& each) {
            return !is_separable(objective_scale) || is_narrow(each.shape);
        });
    std::stable_sort(apart, components.end(), [](const Component& one, const Component& other) {
        return std::pair(one.shape.elimination, one.shape.actors) <
               std::pair(other.shape.elimination, other.shape.actors);
    });
    if (apart != components.begin()) {
        std::for_each(components.begin() + 1, apart,
                      [&](const Component& each) { components.front().add(each); });
        components.erase(components.begin() + 1, apart);
    }
    return components;
}

} // namespace

Decomposition::Decomposition(const Problem& problem, const Weightings& weightings,
                             const ObjectiveScale& objective_scale, const SolveOptions& options)
    : problem_(problem), weightings_(weightings), limits_(options.limits) {
    // Every optimiser reads `necessary` and `sufficient` alike.
    const Stage any{"syncbb"};
    criterion = {objective_scale,
                 find_algorithm(any.algorithm).settings_from(settings_for(any, options.settings)),
                 problem.upper_bound};
    const InterruptionScope scope([&] { options.limits.enforce(); });
    std::vector<Component> found = survey(problem, weightings);
    components = found.size();
    for (const Component& group : grouped(std::move(found), objective_scale)) {
        InterruptionScope::check_now();
        parts.emplace_back(problem, weightings, group);
    }
}

Weight Decomposition::total(Weight Part::*amount, const Part* except) const {
    Weight sum = 0;
    for (const Part& part : parts) {
        sum = plus(sum, &part == except ? 0 : part.*amount);
    }
    return sum;
}

Goal Decomposition::goal_for(const Part& part) const {
    DISCSP_ASSERT(!is_decided() && !part.is_settled());
    const Goal& goal = criterion.goal;
    const Weight room =
        goal.necessary == infinite ? infinite : goal.necessary - total(&Part::bound, &part);
    const Weight others = total(&Part::weight, &part);
    return {goal.measure, std::min(part.weight, room),
            goal.sufficient - std::min(others, goal.sufficient)};
}

/// A part that has no solution yet takes its first values, which may well do.
Solution Decomposition::assembled() const {
    Solution whole(problem_.variables.size(), Value{0});
    for (const Part& part : parts) {
        for (const VariableId id : part.variables.ids()) {
            whole[part.variables[id]] = part.best ? part.best->solution[id] : Value{0};
        }
    }
    return whole;
}

/// If there is no time to check the whole, the checks of its parts must do.
std::optional<Candidate> Decomposition::examine_whole() const {
    const Relaxation relaxation = criterion.objective_scale.relaxation;
    try {
        return examine(problem_, assembled(), weightings_, relaxation, limits_);
    } catch (const Stopped&) {
        if (total(&Part::weight) == infinite || relaxation != Relaxation::none) {
            return std::nullopt;
        }
        Candidate whole{assembled(), {}, std::nullopt};
        for (const Part& part : parts) {
            whole.score.add(part.best.value().score);
        }
        return whole;
    }
}

void Decomposition::conclude(Answer& answer) const {
    Tally& tally = answer.metrics.tally;
    tally.best = total(&Part::weight);
    tally.bound = total(&Part::bound);
    std::optional<Candidate> whole = is_refuted() ? std::nullopt : examine_whole();
    const std::optional<Score> score = whole ? std::optional(whole->score) : std::nullopt;
    const Ending ending = whole ? answer.ending : limits_.reached().value_or(answer.ending);
    record(discsp::conclude(criterion, score, tally.bound, ending), std::move(whole), answer);
    if (answer.status == Status::optimal || answer.status == Status::solved) {
        answer.ending = Ending::quiescent;
    }
}

} // namespace discsp::automatic
