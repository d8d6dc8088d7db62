#pragma once

#include "algorithms/engine/cdcl/trail.hpp"

namespace discsp::cdcl {

/// Constraints of the form "if this literal holds, these terms add up to at most so much". They
/// propagate bounds, and work out a reason only when asked for one.
class SumStore {
public:
    void grow_to(int variables) { watches_.grow_to(variables); }

    /// At level 0. It gives the sum's number. The literals before `noted` count at once.
    int add(Lit condition, std::vector<sat::Term> terms, std::int64_t bound, const Trail& trail,
            std::size_t noted);

    /// The bound may only fall, and holds from the next propagation at level 0.
    void tighten(int number, std::int64_t bound);

    /// The least that the terms can add up to.
    [[nodiscard]] std::int64_t least_of(int number) const {
        return sums_[static_cast<std::size_t>(number)].least;
    }

    /// Takes account of the literal at a position of the trail. It must see each, in order.
    void note(Lit lit, std::size_t position, std::uint64_t& work);

    [[nodiscard]] bool has_pending() const { return !pending_.empty(); }

    /// Propagates one sum that has changed. If it fails, it gives false, and adds the literals that
    /// break it to `conflict`.
    bool propagate_next(Trail& trail, Lits& conflict, std::uint64_t& work);

    /// Adds literals from before `position` that imply `lit`.
    void explain(Lit lit, const Reason& reason, std::size_t position, const Trail& trail,
                 Lits& into, std::uint64_t& work) const;

    /// Forgets the literals from this position on.
    void backtrack(std::size_t position);

private:
    struct Sum {
        Lit condition;
        /// The widest first.
        std::vector<sat::Term> terms;
        /// For each term, how many of its thresholds count.
        std::vector<std::uint32_t> reached;
        std::int64_t bound;
        std::int64_t least = 0;
        bool is_pending = false;

        [[nodiscard]] std::int64_t amount(std::size_t term, std::uint32_t thresholds) const {
            return thresholds == 0 ? 0 : terms[term][thresholds - 1].amount;
        }
        void reach(std::size_t term, std::uint32_t thresholds);
    };

    /// How many thresholds of a term count. For a sum's condition, that is 0.
    struct Mark {
        std::uint32_t sum;
        std::uint32_t term;
        std::uint32_t thresholds;
    };

    /// In a reason, for a sum's condition.
    static constexpr int no_term = -1;

    void schedule(std::uint32_t number);
    bool imply(Lit lit, const Reason& reason, Trail& trail, Lits& conflict,
               std::uint64_t& work) const;

    std::vector<Sum> sums_;
    LitVector<std::vector<Mark>> watches_;
    std::vector<std::uint32_t> pending_;
    /// What the literal at each position replaced.
    std::vector<std::pair<std::size_t, Mark>> undo_;
};

} // namespace discsp::cdcl
