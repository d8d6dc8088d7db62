#include "algorithms/engine/cdcl/propagator.hpp"

#include "problems/support/sorted.hpp"

#include <algorithm>

namespace discsp::cdcl {

Propagator::Propagator() {
    grow();
    trail_.assign(sat::yes, {});
}

void Propagator::grow() {
    if (room_ < variables()) {
        room_ = variables() + variables() / 8;
        trail_.grow_to(room_);
        clauses_.grow_to(room_);
        sums_.grow_to(room_);
        branching_.grow_to(room_);
    }
}

void Propagator::store(std::span<const Lit> clause) {
    constexpr std::uint64_t per_literal = 30;
    DISCSP_ASSERT(propagated_ == 0);
    grow();
    work_ += per_literal * clause.size();
    clause_.assign(clause.begin(), clause.end());
    std::erase_if(clause_, [&](Lit lit) { return trail_.fails(lit); });
    sort_and_drop_repeats(clause_);
    if (std::ranges::any_of(clause_, [&](Lit lit) {
            return trail_.holds(lit) || (lit < 0 && std::ranges::binary_search(clause_, -lit));
        })) {
        return;
    }
    if (clause_.size() > 1) {
        clauses_.add(clause_);
    } else {
        assign(clause_.empty() ? sat::no : clause_.front(), {});
    }
}

void Propagator::store_sum(Lit condition, std::vector<sat::Term>&& terms, std::int64_t bound) {
    grow();
    sums_.add(condition, std::move(terms), bound, trail_, propagated_);
}

void Propagator::set_objective(std::vector<sat::Term> terms, std::int64_t bound) {
    objective_ = sums_.add(sat::yes, std::move(terms), bound, trail_, propagated_);
}

void Propagator::assign(Lit lit, Reason reason) {
    if (trail_.is_open(lit)) {
        trail_.assign(lit, reason);
    }
    is_refuted_ = is_refuted_ || trail_.fails(lit);
}

/// Clauses come first, since they are cheap and a sum may change many times meanwhile.
bool Propagator::propagate() {
    constexpr std::uint64_t per_literal = 10;
    conflict_.clear();
    for (bool is_consistent = !is_refuted_; is_consistent;) {
        if (propagated_ < trail_.size()) {
            const Lit lit = trail_[propagated_];
            work_ += per_literal;
            sums_.note(lit, propagated_++, work_);
            is_consistent = clauses_.propagate(lit, trail_, conflict_, work_);
        } else if (sums_.has_pending()) {
            is_consistent = sums_.propagate_next(trail_, conflict_, work_);
        } else {
            return true;
        }
    }
    return false;
}

void Propagator::explain(Lit lit, Lits& into) {
    constexpr std::uint64_t per_literal = 4;
    const std::size_t before = into.size();
    const Reason& reason = trail_.reason_of(lit);
    if (reason.kind == Reason::Kind::literal) {
        into.push_back(reason.source);
    } else if (reason.kind == Reason::Kind::clause) {
        clauses_.explain(lit, reason, into);
    } else {
        DISCSP_ASSERT(reason.kind == Reason::Kind::sum);
        sums_.explain(lit, reason, trail_.position_of(lit), trail_, into, work_);
    }
    work_ += per_literal * (into.size() - before);
}

void Propagator::backtrack(Level level) {
    trail_.backtrack(level, [&](Lit lit) { branching_.release(lit); });
    sums_.backtrack(trail_.size());
    propagated_ = std::min(propagated_, trail_.size());
    if (level == 0) {
        clauses_.forget();
    }
}

void Propagator::learn(std::span<const Lit> clause, int glue) {
    trail_.assign(clause.front(), clause.size() > 1 ? clauses_.learn(clause, glue) : Reason());
}

} // namespace discsp::cdcl
