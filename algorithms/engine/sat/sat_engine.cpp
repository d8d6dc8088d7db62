#include "algorithms/engine/sat/sat_engine.hpp"

#include <algorithm>

namespace discsp::sat {

Slot SatEngine::add_variable() {
    return encoding_.variables.add({cnf_, std::vector<std::int64_t>{0}});
}

Lit SatEngine::lit_of(const Bound& bound) {
    const bool is_variable = bound.subject == Bound::Subject::variable;
    Integer& number =
        is_variable ? encoding_.variables[Slot{bound.index}] : encoding_.cost_terms[bound.index];
    while (is_variable && bound.index >= problem_.variables.size() &&
           number.size() <= bound.rank + 1) {
        number.extend();
    }
    return bound.is_upper ? -number.from_rank(bound.rank + 1) : number.from_rank(bound.rank);
}

Reply SatEngine::solve(std::span<const Bound> assumptions, int most_conflicts, Turn& turn) {
    std::vector<Lit> lits(assumptions.size());
    std::ranges::transform(assumptions, lits.begin(),
                           [&](const Bound& bound) { return lit_of(bound); });
    if (own_limit_ != infinite) {
        lits.push_back(-weights_.own_at_least(own_limit_));
    }
    // A model that a check forbids counts as several conflicts.
    constexpr int conflicts_per_model = 10;
    for (int left = most_conflicts; left > 0; left -= conflicts_per_model) {
        const Reply reply = cnf_.solve(lits, left, turn);
        if (reply == Reply::refuted) {
            core_.clear();
            for (std::size_t at = 0; at < assumptions.size(); ++at) {
                if (lits[at] != yes && cnf_.has_failed(lits[at])) {
                    core_.push_back(assumptions[at]);
                }
            }
        }
        if (reply != Reply::found || !(forbids_model(turn) || forbids_weight(turn))) {
            return reply;
        }
    }
    return Reply::undecided;
}

/// Checks the constraints that have no encoding, and forbids each tuple that breaks one.
bool SatEngine::forbids_model(Turn& turn) {
    const SlotValues found = encoding_.unencoded.empty() ? SlotValues() : values();
    bool forbids = false;
    for (const LocalConstraint* const constraint : encoding_.unencoded) {
        if (turn.weighs(*constraint, found) == infinite) {
            Bounds tuple;
            for (const Slot slot : constraint->scope()) {
                fix(slot, found[slot], tuple);
            }
            forbid(tuple);
            forbids = true;
        }
    }
    return forbids;
}

/// The clauses may know less of the weight than an evaluation does.
bool SatEngine::forbids_weight(Turn& turn) {
    if (own_limit_ == infinite && !weights_.has_limit()) {
        return false;
    }
    const auto [found, weight] = plan(turn);
    if (!weights_.understates(weight)) {
        return weights_.forbids_total(weight);
    }
    Bounds paid;
    for (const LocalConstraint& constraint : problem_.constraints) {
        if (constraint.weighting().is_soft() && turn.weighs(constraint, found) > 0) {
            for (const Slot slot : constraint.scope()) {
                fix(slot, found[slot], paid);
            }
        }
    }
    std::vector<Lit> clause = unless(paid);
    clause.push_back(weights_.own_at_least(weight));
    cnf_.add(clause);
    return true;
}

engine::LocalPlan SatEngine::plan(Turn& turn) const {
    engine::LocalPlan found{values()};
    for (const LocalConstraint& constraint : problem_.constraints) {
        found.weight =
            plus(found.weight,
                 constraint.weighting().is_soft() ? turn.weighs(constraint, found.values) : 0);
    }
    return found;
}

std::vector<std::uint32_t> SatEngine::cost_ranks() const {
    std::vector<std::uint32_t> ranks;
    for (const Integer& term : encoding_.cost_terms) {
        ranks.push_back(static_cast<std::uint32_t>(term.rank()));
    }
    return ranks;
}

std::vector<Lit> SatEngine::unless(std::span<const Bound> bounds) {
    std::vector<Lit> clause(bounds.size());
    std::ranges::transform(bounds, clause.begin(),
                           [&](const Bound& bound) { return -lit_of(bound); });
    return clause;
}

void SatEngine::forbid(std::span<const Bound> bounds) {
    cnf_.add(unless(bounds));
}

void SatEngine::charge(std::span<const Bound> bounds, std::size_t party, Weight weight) {
    std::vector<Lit> clause = unless(bounds);
    clause.push_back(weights_.other_at_least(party, weight));
    cnf_.add(clause);
}

} // namespace discsp::sat
