#include "algorithms/engine/sat/weight_bounds.hpp"

#include "algorithms/engine/sat/sums.hpp"

#include <algorithm>

namespace discsp::sat {

Lit WeightBounds::threshold(Thresholds& thresholds, Weight weight) {
    if (weight == 0) {
        return yes;
    }
    const auto [entry, is_new] = thresholds.try_emplace(weight);
    if (is_new) {
        const Lit lit = entry->second = cnf_.fresh();
        cnf_.add({-lit, entry == thresholds.begin() ? yes : std::prev(entry)->second});
        cnf_.add({lit, std::next(entry) == thresholds.end() ? yes : -std::next(entry)->second});
    }
    return entry->second;
}

Lit WeightBounds::other_at_least(std::size_t party, Weight weight) {
    return threshold(others_[party], weight);
}

/// Where the sum of the cost terms can be encoded, the solver need not learn it model by model.
Lit WeightBounds::own_at_least(Weight weight) {
    const bool is_new = weight > 0 && !own_.contains(weight);
    const Lit lit = threshold(own_, weight);
    const auto is_small = [](const Integer& term) {
        return std::max(-term.values().front(), term.values().back()) <= largest_number;
    };
    if (is_new && encoding_.bounds_weight && encoding_.cost_shift == 0 &&
        weight <= static_cast<Weight>(largest_number) &&
        std::ranges::all_of(encoding_.cost_terms, is_small)) {
        cnf_.begin_encoding();
        try {
            const std::int64_t most = static_cast<std::int64_t>(weight) - 1 - encoding_.cost_offset;
            cnf_.add({lit, sum_at_most(cnf_, encoding_.cost_terms, most)});
        } catch (const Unencodable&) { // `understates` still notices
        }
    }
    return lit;
}

bool WeightBounds::understates(Weight own) const {
    const auto above = own_.upper_bound(own);
    return above != own_.begin() && !cnf_.holds(std::prev(above)->second);
}

bool WeightBounds::forbids_total(Weight own) {
    std::vector<Lit> clause;
    Weight others = 0;
    for (const auto& [party, thresholds] : others_) {
        const auto highest =
            std::find_if(thresholds.rbegin(), thresholds.rend(),
                         [&](const auto& each) { return cnf_.holds(each.second); });
        if (highest != thresholds.rend()) {
            others = plus(others, highest->first);
            clause.push_back(-highest->second);
        }
    }
    if (plus(own, others) < limit_ || !has_limit()) {
        return false;
    }
    clause.push_back(-own_at_least(limit_ - std::min(others, limit_)));
    cnf_.add(clause);
    return true;
}

} // namespace discsp::sat
