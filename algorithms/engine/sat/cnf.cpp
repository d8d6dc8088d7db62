#include "algorithms/engine/sat/cnf.hpp"

#include "algorithms/engine/sat/estimate.hpp"
#include "problems/support/interruption.hpp"

#include <algorithm>

namespace discsp::sat {

void Cnf::add(std::span<const Lit> clause) {
    interruption_point(8 * clause.size());
    if (std::ranges::find(clause, yes) != clause.end()) {
        return;
    }
    store(clause);
    ++clauses_;
}

Lit Cnf::add_sum(std::vector<Term> terms, std::int64_t bound) {
    for (const Term& term : terms) {
        constexpr double clauses_per_threshold = 0.25;
        const double clauses = clauses_per_threshold * static_cast<double>(term.size());
        interruption_point(term.size());
        reserve(clauses);
        clauses_ += clauses;
    }
    const Lit condition = fresh();
    store_sum(condition, std::move(terms), bound);
    return condition;
}

void Cnf::store_sum(Lit /*condition*/, std::vector<Term>&& /*terms*/, std::int64_t /*bound*/) {
    DISCSP_ASSERT(takes_sums());
}

void Cnf::reserve(double clauses) const {
    if (clauses_ + clauses > allowance_) {
        throw Unencodable();
    }
}

void Cnf::begin_encoding() {
    constexpr double least_room = 1'000;
    allowance_ = clauses_ + std::max((most_clauses - clauses_) / 2, least_room);
}

Lit Cnf::any_of(std::vector<Lit> lits) {
    std::erase(lits, no);
    if (std::ranges::find(lits, yes) != lits.end()) {
        return yes;
    }
    if (lits.size() <= 1) {
        return lits.empty() ? no : lits.front();
    }
    lits.push_back(-fresh());
    add(lits);
    return -lits.back();
}

Lit Cnf::all_of(std::vector<Lit> lits) {
    std::erase(lits, yes);
    if (std::ranges::find(lits, no) != lits.end()) {
        return no;
    }
    if (lits.size() <= 1) {
        return lits.empty() ? yes : lits.front();
    }
    const Lit all = fresh();
    for (const Lit lit : lits) {
        add({-all, lit});
    }
    return all;
}

} // namespace discsp::sat
