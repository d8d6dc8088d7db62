#pragma once

#include "algorithms/engine/cdcl/branching.hpp"
#include "algorithms/engine/cdcl/clause_store.hpp"
#include "algorithms/engine/cdcl/sum_store.hpp"

namespace discsp::cdcl {

/// One agent's clauses and sums, and what they imply under the decisions so far. It does not search
/// by itself.
class Propagator final : public sat::Cnf {
public:
    Propagator();

    [[nodiscard]] bool takes_sums() const override { return true; }
    [[nodiscard]] bool holds(Lit lit) const override { return trail_.holds(lit); }

    /// Makes room for the variables that `fresh` has given. It must follow the last of them.
    void grow();

    [[nodiscard]] const Trail& trail() const { return trail_; }
    [[nodiscard]] Branching& branching() { return branching_; }
    [[nodiscard]] std::size_t learnt() const { return clauses_.learnt(); }

    /// At level 0, once: the sum that `limit_objective` bounds.
    void set_objective(std::vector<sat::Term> terms, std::int64_t bound);
    void limit_objective(std::int64_t bound) { sums_.tighten(objective_.value(), bound); }
    [[nodiscard]] std::int64_t least_objective() const {
        return sums_.least_of(objective_.value());
    }

    void decide(Lit lit) { trail_.decide(lit); }

    /// If `lit` fails, which it may only at level 0, so does the next propagation.
    void assign(Lit lit, Reason reason);

    /// Gives false if a constraint fails. `conflict` then has literals that hold, but cannot all.
    bool propagate();
    [[nodiscard]] const Lits& conflict() const { return conflict_; }

    /// Adds earlier literals that imply `lit`. It must not be a decision, or foreign.
    void explain(Lit lit, Lits& into);

    void backtrack(Level level);

    /// Keeps a clause of which all but the first literal fail, the second one latest, and assigns
    /// the first.
    void learn(std::span<const Lit> clause, int glue);

    /// The steps of work since the last call.
    std::uint64_t take_work() { return std::exchange(work_, 0); }

private:
    void store(std::span<const Lit> clause) override;
    void store_sum(Lit condition, std::vector<sat::Term>&& terms, std::int64_t bound) override;

    Trail trail_;
    ClauseStore clauses_;
    SumStore sums_;
    Branching branching_;
    std::optional<int> objective_;
    /// How many variables there is room for, and how many literals have been propagated.
    int room_ = 0;
    std::size_t propagated_ = 0;
    bool is_refuted_ = false;
    Lits conflict_;
    Lits clause_;
    std::uint64_t work_ = 0;
};

} // namespace discsp::cdcl
