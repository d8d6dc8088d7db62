#pragma once

#include "algorithms/engine/cdcl/trail.hpp"

namespace discsp::cdcl {

/// Clauses of two or more literals, of which the first two are watched.
class ClauseStore {
public:
    void grow_to(int variables) { watches_.grow_to(variables); }

    /// A clause of the problem. All of those come before any is learnt.
    void add(std::span<const Lit> clause) { attach(clause); }

    /// Gives the reason for its first literal. `glue` is how many levels its literals have.
    Reason learn(std::span<const Lit> clause, int glue);

    /// Assigns what the clauses imply now that `lit` holds. If one fails, it gives false, and adds
    /// the literals that break it to `conflict`.
    bool propagate(Lit lit, Trail& trail, Lits& conflict, std::uint64_t& work);

    /// Adds the literals that left a clause only `lit`.
    void explain(Lit lit, const Reason& reason, Lits& into);

    /// At level 0. If there are many learnt clauses, it drops the less useful half.
    void forget();

    [[nodiscard]] std::size_t learnt() const { return learnt_.size(); }

private:
    struct Watch {
        /// Another literal of the clause. While it holds, the clause need not be read.
        Lit blocker;
        /// `binary` if the blocker is all the rest.
        int place;
    };

    struct Learnt {
        int place;
        int glue;
    };

    /// What stands in `cells_` before a clause's literals.
    enum Header : std::uint8_t { length, last_searched, was_used, header_size };

    static constexpr int binary = -1;

    Reason attach(std::span<const Lit> clause);
    int& header_at(int place, Header field) {
        return cells_[static_cast<std::size_t>(place) + field];
    }
    std::span<Lit> clause_at(int place) {
        return {&header_at(place, header_size), static_cast<std::size_t>(header_at(place, length))};
    }
    Lit* find_unfailed(int place, const Trail& trail, std::uint64_t& work);

    std::vector<int> cells_;
    LitVector<std::vector<Watch>> watches_;
    /// Those that are not binary. They are at the end of `cells_`.
    std::vector<Learnt> learnt_;
    std::size_t most_learnt_ = 2'000;
};

} // namespace discsp::cdcl
