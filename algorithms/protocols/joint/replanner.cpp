#include "algorithms/protocols/joint/replanner.hpp"

#include <algorithm>

namespace discsp::joint {
namespace {

using sat::Bound;

Bound term_at_most(std::size_t term, std::uint32_t rank) {
    return {Bound::Subject::cost_term, static_cast<std::uint32_t>(term), rank, true};
}

} // namespace

std::optional<sat::LocalPlan> Replanner::improve(const sat::LocalPlan& plan, bool may_move_shared,
                                                 Turn& turn) {
    const std::vector<sat::Integer>& terms = party_.engine(turn).cost_terms();
    std::vector<std::size_t> paid;
    for (std::size_t term = 0; term < terms.size(); ++term) {
        if (plan.ranks[term] > 0) {
            paid.push_back(term);
        }
    }
    if (paid.empty()) {
        return std::nullopt;
    }
    const auto excess = [&](std::size_t term) {
        return terms[term].values()[plan.ranks[term]] - terms[term].values().front();
    };
    const std::size_t one = paid[random_.below(paid.size())];
    const std::size_t other = paid[random_.below(paid.size())];
    const std::size_t term = excess(other) > excess(one) ? other : one;
    const std::uint32_t rank = plan.ranks[term];
    // Mostly a small step, and now and then a leap.
    constexpr std::uint64_t sizes_of_step = 4;
    const auto lower = static_cast<std::uint32_t>(
        rank - 1 - random_.below(1 + ((rank - 1) >> random_.below(sizes_of_step))));
    return search(plan, {term_at_most(term, lower)}, may_move_shared, turn);
}

std::optional<sat::LocalPlan> Replanner::accommodate(const sat::LocalPlan& plan,
                                                     const SharedValues& changes, Turn& turn) {
    sat::Bounds needs;
    for (const auto& [variable, value] : changes) {
        if (const auto known = party_.problem().slots.find(variable);
            known != party_.problem().slots.end()) {
            sat::fix(known->second, value, needs);
        }
    }
    return search(plan, std::move(needs), true, turn);
}

std::optional<sat::LocalPlan> Replanner::search(const sat::LocalPlan& plan, sat::Bounds needs,
                                                bool may_move_shared, Turn& turn) {
    constexpr int most_releases = 24;
    constexpr int few_conflicts = 50;
    sat::SatEngine& engine = party_.engine(turn);
    sat::Bounds wishes = wishes_beside(plan, needs, may_move_shared);
    for (int left = most_releases; left >= 0; --left) {
        sat::Bounds all = needs;
        all.insert(all.end(), wishes.begin(), wishes.end());
        const sat::Reply reply = engine.solve(all, few_conflicts, turn);
        if (reply == sat::Reply::found) {
            return engine.plan(turn);
        }
        if (reply == sat::Reply::undecided) { // there is no core to go by, and it took long
            left -= most_releases / 3;
            std::erase_if(wishes, [&](const Bound& /*any*/) { return random_.one_in(30); });
        } else if (!release(plan, engine, wishes)) {
            break;
        }
    }
    return std::nullopt;
}

/// Shared variables that may not move are added to `needs`. Half the time the party's own may move
/// at once, since it knows more about those than about the others'.
sat::Bounds Replanner::wishes_beside(const sat::LocalPlan& plan, sat::Bounds& needs,
                                     bool may_move_shared) {
    std::vector<bool> is_needed(plan.values.size());
    for (const Bound& need : needs) {
        if (need.subject == Bound::Subject::variable) {
            is_needed[need.index] = true;
        }
    }
    const bool frees_own = may_move_shared && random_.one_in(2);
    sat::Bounds wishes;
    for (const Slot slot : plan.values.ids()) {
        const TeamProblem::Variable& variable = party_.problem().variables[slot];
        if (variable.is_shared && !is_needed[index_of(slot)] && !(frees_own && variable.is_own)) {
            sat::fix(slot, plan.values[slot], may_move_shared ? wishes : needs);
        }
    }
    for (std::size_t term = 0; term < plan.ranks.size(); ++term) {
        wishes.push_back(term_at_most(term, plan.ranks[term]));
    }
    random_.shuffle(wishes);
    return wishes;
}

/// Lets some of the core's variables move, or else the term rise that costs least, give or take.
/// False if the core has no wish.
bool Replanner::release(const sat::LocalPlan& plan, const sat::SatEngine& engine,
                        sat::Bounds& wishes) {
    std::vector<Bound> variables;
    Bound* cheapest = nullptr;
    double least = 0;
    for (Bound& wish : wishes) {
        if (std::ranges::find(engine.core(), wish) == engine.core().end()) {
            continue;
        }
        if (wish.subject == Bound::Subject::variable) {
            variables.push_back(wish);
            continue;
        }
        const std::vector<std::int64_t>& values = engine.cost_terms()[wish.index].values();
        const double rise =
            static_cast<double>(values[wish.rank + 1] - values[plan.ranks[wish.index]]) *
            static_cast<double>(random_.between(100, 300));
        if (cheapest == nullptr || rise < least) {
            cheapest = &wish;
            least = rise;
        }
    }
    if (cheapest != nullptr && (variables.empty() || random_.one_in(4))) {
        cheapest->rank += 1 + (cheapest->rank - plan.ranks[cheapest->index]) / 2;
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

} // namespace discsp::joint
