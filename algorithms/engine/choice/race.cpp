#include "algorithms/engine/choice/race.hpp"

#include <algorithm>

namespace discsp {

void Race::add(Builder build, double head_start) {
    entrants_.push_back({std::move(build), head_start});
}

std::optional<engine::LocalPlan> Race::ask(Entrant& entrant, const engine::Question& question,
                                           Turn& turn) {
    if (!entrant.engine) {
        entrant.engine = entrant.build(turn);
    }
    return entrant.engine->replan(question, turn);
}

std::optional<engine::LocalPlan> Race::replan(const engine::Question& question, Turn& turn) {
    constexpr double memory = 0.98;
    constexpr double least_share = 0.1;
    std::optional<engine::LocalPlan> plan;
    if (question.last_plan.empty()) {
        for (auto next = entrants_.begin(); next != entrants_.end() && !plan; ++next) {
            plan = ask(*next, question, turn);
        }
        return plan;
    }
    Entrant& entrant = *std::ranges::min_element(entrants_, {}, &Entrant::used);
    const std::uint64_t before = turn.record().effort;
    plan = ask(entrant, question, turn);
    const auto work = static_cast<double>(turn.record().effort - before + 1);
    if (question.seeks_improvement) {
        const auto start = plan ? engine::plan_with(question.start, problem_, turn) : std::nullopt;
        const Weight gain = start ? start->weight - std::min(start->weight, plan->weight) : 0;
        entrant.gains = memory * entrant.gains + static_cast<double>(gain);
        entrant.work = memory * entrant.work + work;
    }
    const double best_rate = std::ranges::max_element(entrants_, {}, &Entrant::rate)->rate();
    entrant.used += work / (best_rate > 0 ? std::max(entrant.rate() / best_rate, least_share) : 1);
    return plan;
}

} // namespace discsp
