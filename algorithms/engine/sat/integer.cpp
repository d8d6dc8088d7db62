#include "algorithms/engine/sat/integer.hpp"

#include "problems/support/sorted.hpp"

#include <algorithm>

namespace discsp::sat {

Integer::Integer(Cnf& cnf, std::vector<std::int64_t> values)
    : Integer(cnf, std::move(values), {yes}) {
    sort_and_drop_repeats(values_);
    while (from_rank_.size() < values_.size()) {
        const Lit next = cnf.fresh();
        cnf.add({-next, from_rank_.back()});
        from_rank_.push_back(next);
    }
}

Integer::Integer(Cnf& cnf, Lit lit) : Integer(cnf, {0, 1}, {yes, lit}) {}

void Integer::extend() {
    values_.push_back(values_.back() + 1);
    from_rank_.push_back(cnf_->fresh());
    cnf_->add({-from_rank_.back(), from_rank_[size() - 2]});
}

Lit Integer::within(std::size_t first, std::size_t last) const {
    const Lit low = from_rank(first);
    const Lit high = -from_rank(last + 1);
    if (low == yes || high == yes) {
        return low == yes ? high : low;
    }
    const auto [entry, is_new] = ranges_->try_emplace(std::minmax(low, high));
    if (is_new) {
        const Lit inside = entry->second = cnf_->fresh();
        cnf_->add({-inside, low});
        cnf_->add({-inside, high});
        cnf_->add({-low, -high, inside});
    }
    return entry->second;
}

std::optional<Lit> Integer::find_inner_rank(std::size_t rank) const {
    const auto found = ranges_->find(std::minmax({from_rank(rank), -from_rank(rank + 1)}));
    return found != ranges_->end() ? std::optional(found->second) : std::nullopt;
}

Term Integer::thresholds() const {
    Term term;
    for (std::size_t rank = 1; rank < size(); ++rank) {
        term.push_back({from_rank_[rank], values_[rank] - values_.front()});
    }
    return term;
}

Lit Integer::at_least(std::int64_t value) const {
    return from_rank(
        static_cast<std::size_t>(std::ranges::lower_bound(values_, value) - values_.begin()));
}

Integer Integer::mapped(const std::vector<std::int64_t>& results) const {
    // The first rank of each run of equal results, and then the end.
    std::vector<std::size_t> runs;
    for (std::size_t at = 0; at <= size(); ++at) {
        if (at == 0 || at == size() || results[at] != results[at - 1]) {
            runs.push_back(at);
        }
    }
    const bool rises = std::ranges::is_sorted(results);
    if (rises || std::ranges::is_sorted(results, std::greater())) {
        Integer alike(*cnf_, {}, {});
        alike.ranges_ = ranges_;
        for (std::size_t run = 0; run + 1 < runs.size(); ++run) {
            const std::size_t edge = rises ? runs[run] : runs[runs.size() - 1 - run];
            alike.values_.push_back(results[rises ? edge : edge - 1]);
            alike.from_rank_.push_back(rises ? from_rank(edge) : -from_rank(edge));
        }
        return alike;
    }
    if (runs.size() == 4 && results.front() == results.back()) {
        const std::int64_t inner = results[runs[1]];
        return Integer(*cnf_, within(runs[1], runs[2] - 1)).mapped({results.front(), inner});
    }
    Integer result(*cnf_, results);
    for (std::size_t run = 0; run + 1 < runs.size(); ++run) {
        const Lit inside = within(runs[run], runs[run + 1] - 1);
        cnf_->add({-inside, result.at_least(results[runs[run]])});
        cnf_->add({-inside, result.at_most(results[runs[run]])});
    }
    return result;
}

} // namespace discsp::sat
