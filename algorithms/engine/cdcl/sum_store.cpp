#include "algorithms/engine/cdcl/sum_store.hpp"

#include <algorithm>

namespace discsp::cdcl {

void SumStore::Sum::reach(std::size_t term, std::uint32_t thresholds) {
    least += amount(term, thresholds) - amount(term, reached[term]);
    reached[term] = thresholds;
}

int SumStore::add(Lit condition, std::vector<sat::Term> terms, std::int64_t bound,
                  const Trail& trail, std::size_t noted) {
    std::ranges::stable_sort(terms, std::greater(),
                             [](const sat::Term& term) { return term.back().amount; });
    const auto number = static_cast<std::uint32_t>(sums_.size());
    std::vector<std::uint32_t> reached(terms.size());
    Sum& sum = sums_.emplace_back(Sum{condition, std::move(terms), std::move(reached), bound});
    watches_[condition].push_back({number, 0, 0});
    for (std::uint32_t term = 0; term < sum.terms.size(); ++term) {
        for (std::uint32_t count = 0; const sat::Threshold& threshold : sum.terms[term]) {
            watches_[threshold.lit].push_back({number, term, ++count});
            if (trail.held_before(threshold.lit, noted)) {
                sum.reach(term, count);
            }
        }
    }
    schedule(number);
    return static_cast<int>(number);
}

void SumStore::tighten(int number, std::int64_t bound) {
    sums_[static_cast<std::size_t>(number)].bound = bound;
    schedule(static_cast<std::uint32_t>(number));
}

void SumStore::schedule(std::uint32_t number) {
    if (!std::exchange(sums_[number].is_pending, true)) {
        pending_.push_back(number);
    }
}

void SumStore::note(Lit lit, std::size_t position, std::uint64_t& work) {
    constexpr std::uint64_t per_sum = 4;
    for (const auto& [number, term, thresholds] : watches_[lit]) {
        work += per_sum;
        Sum& sum = sums_[number];
        if (thresholds > 0) {
            if (thresholds <= sum.reached[term]) {
                continue;
            }
            undo_.push_back({position, {number, term, sum.reached[term]}});
            sum.reach(term, thresholds);
        }
        if (sum.terms.empty() || sum.least + sum.terms.front().back().amount > sum.bound) {
            schedule(number);
        }
    }
}

void SumStore::backtrack(std::size_t position) {
    for (; !undo_.empty() && undo_.back().first >= position; undo_.pop_back()) {
        const Mark& earlier = undo_.back().second;
        sums_[earlier.sum].reach(earlier.term, earlier.thresholds);
    }
}

bool SumStore::propagate_next(Trail& trail, Lits& conflict, std::uint64_t& work) {
    const auto number = static_cast<int>(pending_.back());
    Sum& sum = sums_[pending_.back()];
    pending_.pop_back();
    sum.is_pending = false;
    const std::int64_t slack = sum.bound - sum.least;
    if (slack < 0) {
        return imply(-sum.condition, {Reason::Kind::sum, number, no_term}, trail, conflict, work);
    }
    if (!trail.holds(sum.condition)) {
        return true;
    }
    for (std::size_t term = 0; term < sum.terms.size() && sum.terms[term].back().amount > slack;
         ++term, work += 2) {
        const auto excess =
            std::ranges::upper_bound(sum.terms[term], sum.amount(term, sum.reached[term]) + slack,
                                     {}, &sat::Threshold::amount);
        if (excess != sum.terms[term].end() &&
            !imply(-excess->lit, {Reason::Kind::sum, number, static_cast<int>(term)}, trail,
                   conflict, work)) {
            return false;
        }
    }
    return true;
}

bool SumStore::imply(Lit lit, const Reason& reason, Trail& trail, Lits& conflict,
                     std::uint64_t& work) const {
    if (trail.is_open(lit)) {
        trail.assign(lit, reason);
    } else if (trail.fails(lit)) {
        conflict.push_back(-lit);
        explain(lit, reason, trail.size(), trail, conflict, work);
    }
    return conflict.empty();
}

/// The other terms may exceed the bound by more than it takes. That surplus is spent on leaving the
/// narrowest of them out, or on naming lower thresholds, so that the reason applies more often.
void SumStore::explain(Lit lit, const Reason& reason, std::size_t position, const Trail& trail,
                       Lits& into, std::uint64_t& work) const {
    const Sum& sum = sums_[static_cast<std::size_t>(reason.source)];
    const auto highest = [&](std::size_t term) {
        std::uint32_t count = static_cast<int>(term) == reason.term ? 0 : sum.reached[term];
        while (count > 0 && !trail.held_before(sum.terms[term][count - 1].lit, position)) {
            --count;
        }
        return count;
    };
    std::int64_t surplus = -sum.bound - 1;
    if (reason.term != no_term) {
        const sat::Term& own = sum.terms[static_cast<std::size_t>(reason.term)];
        surplus += std::find_if(own.rbegin(), own.rend(), [&](const sat::Threshold& each) {
                       return each.lit == -lit;
                   })->amount;
        into.push_back(sum.condition);
    }
    for (std::size_t term = 0; term < sum.terms.size(); ++term) {
        surplus += sum.amount(term, highest(term));
    }
    DISCSP_ASSERT(surplus >= 0);
    work += 4 * sum.terms.size();
    for (std::size_t term = sum.terms.size(); term-- > 0;) {
        std::uint32_t named = highest(term);
        if (named == 0 || trail.level_of(sum.terms[term][named - 1].lit) == 0) {
            continue;
        }
        const std::int64_t needed = sum.amount(term, named) - surplus;
        for (std::uint32_t count = named; count-- > 0 && sum.amount(term, count) >= needed;) {
            if (count == 0 || trail.held_before(sum.terms[term][count - 1].lit, position)) {
                named = count;
            }
        }
        surplus = sum.amount(term, named) - needed;
        if (named > 0) {
            into.push_back(sum.terms[term][named - 1].lit);
        }
    }
}

} // namespace discsp::cdcl
