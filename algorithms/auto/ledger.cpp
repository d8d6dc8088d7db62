#include "algorithms/auto/ledger.hpp"

#include "algorithms/auto/stage_settings.hpp"
#include "algorithms/catalogue.hpp"
#include "algorithms/judge.hpp"

#include <algorithm>
#include <utility>

namespace discsp::automatic {
namespace {

/// The narrow components become one, since a run for each would cost more than its work.
std::vector<Component> grouped(std::vector<Component> components, const Tariff& tariff) {
    const auto apart =
        std::stable_partition(components.begin(), components.end(), [&](const Component& each) {
            return !is_separable(tariff) || is_narrow(each.shape);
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

Ledger::Ledger(const Problem& problem, const SolveOptions& options) : problem_(problem) {
    const Checkpoint checkpoint = [&] { options.limits.enforce(); };
    const Pricing pricing(problem, checkpoint);
    tariff = Tariff::of(pricing.spread(), problem.objective, options.relaxation);
    // Every optimiser reads `necessary` and `sufficient` alike.
    const Stage any{"syncbb"};
    goal = discsp::goal_for(
        rules_for(find_algorithm(any.algorithm), settings_for(any, options.settings), options),
        tariff, problem.upper_bound);

    const Stakes stakes = pricing.stakes(tariff);
    std::vector<Component> found = survey(problem, stakes, checkpoint);
    components = found.size();
    for (const Component& group : grouped(std::move(found), tariff)) {
        checkpoint();
        parts.emplace_back(problem, stakes, group);
    }
}

Weight Ledger::total(Weight Part::*amount, const Part* except) const {
    Weight sum = 0;
    for (const Part& part : parts) {
        sum = plus(sum, &part == except ? 0 : part.*amount);
    }
    return sum;
}

Goal Ledger::goal_for(const Part& part) const {
    const Weight room =
        goal.necessary == infinite ? infinite : goal.necessary - total(&Part::bound, &part);
    const Weight others = total(&Part::weight, &part);
    return {goal.measure, std::min(part.weight, room),
            goal.sufficient - std::min(others, goal.sufficient)};
}

/// A part that has no solution yet takes its first values, which may well do.
Solution Ledger::assembled() const {
    Solution whole(problem_.variables.size(), Value{0});
    for (const Part& part : parts) {
        for (const VariableId id : part.variables.ids()) {
            whole[part.variables[id]] = part.solution ? (*part.solution)[id] : Value{0};
        }
    }
    return whole;
}

void Ledger::conclude(Answer& answer) const {
    Tally& tally = answer.metrics.tally;
    tally.best = total(&Part::weight);
    tally.bound = total(&Part::bound);
    if (is_refuted()) {
        answer.status = Status::unsatisfiable;
        answer.ending = Ending::unsatisfiable;
        return;
    }
    Solution solution = assembled();
    const Appraisal appraisal = appraise(problem_, solution, tariff.relaxation);
    if (appraisal.cost && (tally.best < goal.necessary || goal.necessary == infinite)) {
        const bool is_proven = !tariff.is_optimised || tally.bound >= tally.best;
        answer.status = is_proven ? Status::optimal : Status::feasible;
        answer.status = tariff.is_optimised ? answer.status : Status::solved;
        answer.ending = is_proven ? Ending::quiescent : answer.ending;
        answer.cost = appraisal.cost;
        answer.broken = appraisal.broken;
        answer.solution = std::move(solution);
    } else {
        answer.ending = std::max(answer.ending, Ending::gave_up);
    }
    answer.bound = final_bound(answer.status, tally, tariff, answer.cost);
}

} // namespace discsp::automatic
