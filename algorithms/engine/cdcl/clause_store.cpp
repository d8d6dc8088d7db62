#include "algorithms/engine/cdcl/clause_store.hpp"

#include <algorithm>

namespace discsp::cdcl {

Reason ClauseStore::attach(std::span<const Lit> clause) {
    const int place = clause.size() == 2 ? binary : static_cast<int>(cells_.size());
    watches_[clause[0]].push_back({clause[1], place});
    watches_[clause[1]].push_back({clause[0], place});
    if (place == binary) {
        return {Reason::Kind::literal, -clause[1]};
    }
    cells_.insert(cells_.end(), {static_cast<int>(clause.size()), 2, 0});
    cells_.insert(cells_.end(), clause.begin(), clause.end());
    return {Reason::Kind::clause, place};
}

Reason ClauseStore::learn(std::span<const Lit> clause, int glue) {
    const Reason reason = attach(clause);
    if (reason.kind == Reason::Kind::clause) {
        learnt_.push_back({reason.source, glue});
        header_at(reason.source, was_used) = 1;
    }
    return reason;
}

/// Among those that are not watched. It goes on from the last find, or a long clause would take
/// quadratic time.
Lit* ClauseStore::find_unfailed(int place, const Trail& trail, std::uint64_t& work) {
    const std::span<Lit> clause = clause_at(place);
    auto at = static_cast<std::size_t>(header_at(place, last_searched));
    for (std::size_t left = clause.size() - 2; left > 0; --left, ++work) {
        if (!trail.fails(clause[at])) {
            header_at(place, last_searched) = static_cast<int>(at);
            return &clause[at];
        }
        at = at + 1 < clause.size() ? at + 1 : 2;
    }
    return nullptr;
}

bool ClauseStore::propagate(Lit lit, Trail& trail, Lits& conflict, std::uint64_t& work) {
    constexpr std::uint64_t per_clause_read = 4;
    std::vector<Watch>& watches = watches_[-lit];
    work += watches.size();
    auto kept = watches.begin();
    auto next = watches.begin();
    while (next != watches.end() && conflict.empty()) {
        Watch& watch = *kept++ = *next++;
        if (watch.place == binary) {
            if (trail.holds(watch.blocker)) {
                trail.offer_reason(watch.blocker, lit);
            } else if (trail.is_open(watch.blocker)) {
                trail.assign(watch.blocker, {Reason::Kind::literal, lit});
            } else {
                conflict = {lit, -watch.blocker};
            }
            continue;
        }
        if (trail.holds(watch.blocker)) {
            continue;
        }
        work += per_clause_read;
        const std::span<Lit> clause = clause_at(watch.place);
        const Lit other = watch.blocker = clause[0] == -lit ? clause[1] : clause[0];
        if (trail.holds(other)) {
            continue;
        }
        if (Lit* const found = find_unfailed(watch.place, trail, work)) {
            clause[0] = other;
            clause[1] = std::exchange(*found, -lit);
            watches_[clause[1]].push_back(*--kept);
        } else if (trail.is_open(other)) {
            trail.assign(other, {Reason::Kind::clause, watch.place});
        } else {
            explain(0, {Reason::Kind::clause, watch.place}, conflict);
        }
    }
    watches.erase(kept, next);
    return conflict.empty();
}

void ClauseStore::explain(Lit lit, const Reason& reason, Lits& into) {
    header_at(reason.source, was_used) = 1;
    for (const Lit other : clause_at(reason.source)) {
        if (other != lit) {
            into.push_back(-other);
        }
    }
}

void ClauseStore::forget() {
    constexpr int glue_always_useful = 2;
    constexpr std::size_t growth = 300;
    if (learnt_.size() < most_learnt_) {
        return;
    }
    most_learnt_ += growth;
    const int first = learnt_.front().place;
    std::ranges::stable_sort(learnt_, {}, [&](const Learnt& each) {
        return std::tuple(each.glue > glue_always_useful && header_at(each.place, was_used) == 0,
                          each.glue, header_at(each.place, length));
    });
    std::vector<std::pair<Lits, int>> kept;
    for (const auto [place, glue] : std::span(learnt_).first(learnt_.size() / 2)) {
        kept.emplace_back(Lits(clause_at(place).begin(), clause_at(place).end()), glue);
    }
    for (std::vector<Watch>& watches : watches_.all()) {
        std::erase_if(watches, [&](const Watch& watch) { return watch.place >= first; });
    }
    cells_.resize(static_cast<std::size_t>(first));
    learnt_.clear();
    for (const auto& [clause, glue] : kept) {
        learnt_.push_back({attach(clause).source, glue});
    }
}

} // namespace discsp::cdcl
