#include "algorithms/engine/sat/replanner.hpp"

#include <algorithm>

namespace discsp::sat {
namespace {

constexpr int few_conflicts = 50;

Bound term_at_most(std::size_t term, std::uint32_t rank) {
    return {Bound::Subject::cost_term, static_cast<std::uint32_t>(term), rank, true};
}

} // namespace

std::optional<engine::LocalPlan> Replanner::replan(const engine::Question& question, Turn& turn) {
    Bounds needs;
    Bounds wishes;
    for (const Slot slot : question.box.ids()) {
        const engine::Range range = question.box[slot];
        needs.push_back(Bound::on(slot, range.low, false));
        needs.push_back(Bound::on(slot, range.high, true));
        if (question.change_costs[slot] > 0 && !range.is_fixed() &&
            range.contains(question.start[slot])) {
            fix(slot, question.start[slot], wishes);
        }
    }
    std::erase_if(needs, [&](const Bound& bound) { return !engine_.restricts(bound); });
    recall(question.last_plan, turn);
    for (std::size_t term = 0; term < ranks_.size(); ++term) {
        wishes.push_back(term_at_most(term, ranks_[term]));
    }
    if (question.seeks_improvement) {
        const std::optional<Bound> lower = draw_improvement();
        if (!lower) {
            return std::nullopt;
        }
        needs.push_back(*lower);
    }
    random_.shuffle(wishes);
    constexpr int more_without_plan = 20;
    return search(needs, std::move(wishes),
                  few_conflicts * (question.last_plan.empty() ? more_without_plan : 1), turn);
}

void Replanner::recall(const SlotValues& plan, Turn& turn) {
    if (plan == recalled_) {
        return;
    }
    recalled_ = plan;
    ranks_.clear();
    Bounds all;
    for (const Slot slot : plan.ids()) {
        fix(slot, plan[slot], all);
    }
    if (!plan.empty() && engine_.solve(all, few_conflicts, turn) == Reply::found) {
        ranks_ = engine_.cost_ranks();
        engine_.stay_near();
    }
}

/// Mostly a small step, and now and then a leap.
std::optional<Bound> Replanner::draw_improvement() {
    const std::vector<Integer>& terms = engine_.cost_terms();
    std::vector<std::size_t> paid;
    for (std::size_t term = 0; term < ranks_.size(); ++term) {
        if (ranks_[term] > 0) {
            paid.push_back(term);
        }
    }
    if (paid.empty()) {
        return std::nullopt;
    }
    const auto excess = [&](std::size_t term) {
        return terms[term].values()[ranks_[term]] - terms[term].values().front();
    };
    const std::size_t one = paid[random_.below(paid.size())];
    const std::size_t other = paid[random_.below(paid.size())];
    const std::size_t term = excess(other) > excess(one) ? other : one;
    const std::uint32_t rank = ranks_[term];
    constexpr std::uint64_t sizes_of_step = 4;
    const std::uint64_t step = 1 + random_.below(1 + ((rank - 1) >> random_.below(sizes_of_step)));
    return term_at_most(term, rank - static_cast<std::uint32_t>(step));
}

std::optional<engine::LocalPlan> Replanner::search(const Bounds& needs, Bounds wishes,
                                                   int conflicts, Turn& turn) {
    constexpr int most_releases = 24;
    for (int left = most_releases; left >= 0; --left) {
        Bounds all = needs;
        all.insert(all.end(), wishes.begin(), wishes.end());
        const Reply reply = engine_.solve(all, conflicts, turn);
        if (reply == Reply::found) {
            return engine_.plan(turn);
        }
        if (reply == Reply::undecided) { // there is no core to go by, and it took long
            left -= most_releases / 3;
            std::erase_if(wishes, [&](const Bound& /*any*/) { return random_.one_in(30); });
        } else if (!release(wishes)) {
            break;
        }
    }
    return std::nullopt;
}

/// Lets some of the core's variables move, or else the term rise that costs least, give or take.
/// False if the core has no wish.
bool Replanner::release(Bounds& wishes) {
    std::vector<Bound> variables;
    Bound* cheapest = nullptr;
    double least = 0;
    for (Bound& wish : wishes) {
        if (std::ranges::find(engine_.core(), wish) == engine_.core().end()) {
            continue;
        }
        if (wish.subject == Bound::Subject::variable) {
            variables.push_back(wish);
            continue;
        }
        const std::vector<std::int64_t>& values = engine_.cost_terms()[wish.index].values();
        const double rise =
            static_cast<double>(values[wish.rank + 1] - values[ranks_[wish.index]]) *
            static_cast<double>(random_.between(100, 300));
        if (cheapest == nullptr || rise < least) {
            cheapest = &wish;
            least = rise;
        }
    }
    if (cheapest != nullptr && (variables.empty() || random_.one_in(4))) {
        cheapest->rank += 1 + (cheapest->rank - ranks_[cheapest->index]) / 2;
        return true;
    }
    constexpr std::size_t one_in = 6;
    random_.shuffle(variables);
    variables.resize((variables.size() + one_in - 1) / one_in);
    std::erase_if(wishes, [&](const Bound& wish) {
        return std::ranges::find(variables, wish) != variables.end();
    });
    return !variables.empty();
}

} // namespace discsp::sat
