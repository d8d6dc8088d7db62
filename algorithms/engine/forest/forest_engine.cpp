#include "algorithms/engine/forest/forest_engine.hpp"

#include "algorithms/engine/annealing.hpp"
#include "algorithms/engine/cost_step.hpp"

#include <algorithm>
#include <cmath>

namespace discsp::forest {
namespace {

/// In cost steps.
constexpr double first_penalty = 500;

/// About a millisecond, or less if that would try each value very often.
double usual_work_on(const TeamProblem& problem, const FactorGraph& graph) {
    constexpr double most = 1e5;
    constexpr double tries_per_value = 30;
    std::size_t sweep = 0;
    for (const Slot slot : problem.variables.ids()) {
        sweep += problem.variables[slot].domain_size * (1 + graph.factors_on[slot].size());
    }
    return std::min(most, tries_per_value * static_cast<double>(sweep));
}

} // namespace

ForestEngine::ForestEngine(const TeamProblem& problem, Random random, Turn& turn)
    : problem_(problem), random_(random),
      graph_(problem, first_penalty * usual_cost_step(problem, random_, turn).value_or(1), turn),
      usual_work_(usual_work_on(problem, graph_)) {}

std::optional<engine::LocalPlan> ForestEngine::replan(const engine::Question& question,
                                                      Turn& turn) {
    constexpr double gaps_per_usual_work = 33;
    const auto gaps = static_cast<double>(std::ranges::count(question.start, no_value));
    const double work = usual_work_ * (1 + gaps / gaps_per_usual_work);
    deadline_ = turn.record().effort + static_cast<std::uint64_t>(work * question.effort);
    ForestSearch search(graph_, question, random_, turn);
    const bool is_repair = !question.seeks_improvement && gaps == 0;
    SlotValues best =
        is_repair ? best_repair(search, question, turn) : improvement(search, question, turn);
    return best.empty() ? std::nullopt : engine::plan_with(std::move(best), problem_, turn);
}

/// It starts again and again, since the first repair is seldom the cheapest.
SlotValues ForestEngine::best_repair(ForestSearch& search, const engine::Question& question,
                                     Turn& turn) {
    const SlotValues start = search.values();
    const SlotValues& before = question.last_plan.empty() ? start : question.last_plan;
    SlotValues best;
    double least = HUGE_VAL;
    do {
        search.assign(start);
        if (!repair(search, question.box, turn)) {
            break;
        }
        for (const Slot slot : start.ids()) {
            if (search.values()[slot] != before[slot]) {
                search.descend(slot, draw_size());
            }
        }
        if (search.broken().empty() && search.cost() < least) {
            best = search.values();
            least = search.cost();
        }
        turn.spend(0, start.size() + 1);
    } while (turn.record().effort < deadline_ && best != start);
    return best;
}

SlotValues ForestEngine::improvement(ForestSearch& search, const engine::Question& question,
                                     Turn& turn) {
    if (!repair(search, question.box, turn)) {
        return {};
    }
    SlotValues best = search.values();
    double least = search.cost();
    // A leader's first perturbation may stand, so that the plan can leave a local optimum.
    for (bool is_kept = question.seeks_improvement && random_.one_in(2);
         turn.record().effort < deadline_ && !best.empty(); is_kept = false) {
        const auto centre = id_at<Slot>(random_.below(best.size()));
        if (is_kept || random_.one_in(2)) {
            search.perturb(centre, draw_size());
        }
        descend_near(centre, search, question.box);
        if (search.broken().empty() && (is_kept || search.cost() <= least)) {
            best = search.values();
            least = search.cost();
        } else {
            search.assign(best);
        }
        turn.spend(0, best.size());
    }
    return best;
}

bool ForestEngine::repair(ForestSearch& search, const engine::Box& box, Turn& turn) {
    constexpr std::size_t failures_per_conflict = 3;
    std::size_t failures = 0;
    while (!search.broken().empty() && turn.record().effort < deadline_) {
        const auto place = static_cast<std::ptrdiff_t>(random_.below(search.broken().size()));
        const std::span<const Slot> scope =
            graph_.factors[*std::next(search.broken().begin(), place)].scope();
        if (std::ranges::all_of(scope, [&](Slot slot) { return box[slot].is_fixed(); })) {
            return false;
        }
        const Slot root = scope[random_.below(scope.size())];
        failures = search.descend(root, draw_size()) ? 0 : failures + 1;
        if (failures > failures_per_conflict * search.broken().size()) {
            search.raise_penalties();
            failures = 0;
        }
    }
    return search.broken().empty();
}

void ForestEngine::descend_near(Slot centre, ForestSearch& search, const engine::Box& box) {
    for (int moves_left = 3; moves_left > 0; --moves_left) {
        search.descend(draw_linked(centre, box), draw_size());
    }
}

/// Another variable of one of its constraints, if that may move.
Slot ForestEngine::draw_linked(Slot slot, const engine::Box& box) {
    const std::vector<FactorId>& factors = graph_.factors_on[slot];
    if (factors.empty()) {
        return slot;
    }
    const std::span<const Slot> scope =
        graph_.factors[factors[random_.below(factors.size())]].scope();
    const Slot other = scope[random_.below(scope.size())];
    return box[other].is_fixed() ? slot : other;
}

std::size_t ForestEngine::draw_size() {
    constexpr double most = 100;
    return static_cast<std::size_t>(draw_magnitude(1, most, random_));
}

} // namespace discsp::forest
