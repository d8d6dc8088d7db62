#pragma once

#include "algorithms/engine/engine.hpp"
#include "algorithms/engine/sat/cadical_solver.hpp"
#include "algorithms/engine/sat/weight_bounds.hpp"

#include <span>

namespace discsp::sat {

/// An assumption about a variable or a cost term: that its rank is at least, or at most, so much.
struct Bound {
    enum class Subject : std::uint8_t { variable, cost_term };

    Subject subject;
    std::uint32_t index;
    std::uint32_t rank;
    bool is_upper;

    static Bound on(Slot slot, Value value, bool is_upper) {
        return {Subject::variable, static_cast<std::uint32_t>(slot),
                static_cast<std::uint32_t>(value), is_upper};
    }

    bool operator==(const Bound&) const = default;
};

using Bounds = std::vector<Bound>;

/// Adds the two bounds that fix a variable.
inline void fix(Slot slot, Value value, Bounds& bounds) {
    bounds.push_back(Bound::on(slot, value, false));
    bounds.push_back(Bound::on(slot, value, true));
}

/// Holds all of one team's constraints, and finds a plan under assumptions, or those to blame. Its
/// work is bounded by a count of conflicts, so it repeats exactly.
class SatEngine {
public:
    /// `problem` must outlive it. Throws `ConstraintFault` or `Stopped`, as any member may.
    SatEngine(const TeamProblem& problem, Turn& turn)
        : problem_(problem), encoding_(cnf_, problem, turn), weights_(cnf_, encoding_) {}

    [[nodiscard]] const std::vector<Integer>& cost_terms() const { return encoding_.cost_terms; }

    /// For a variable that no constraint here is on, and whose domain is not known.
    Slot add_variable();

    /// Whether a bound on a variable leaves out any value that the engine knows of.
    [[nodiscard]] bool restricts(const Bound& bound) const {
        return bound.is_upper ? bound.rank + 1 < encoding_.variables[Slot{bound.index}].size()
                              : bound.rank > 0;
    }

    Reply solve(std::span<const Bound> assumptions, int most_conflicts, Turn& turn);

    /// After `found`.
    [[nodiscard]] SlotValues values() const { return encoding_.values(problem_); }
    [[nodiscard]] engine::LocalPlan plan(Turn& turn) const;
    [[nodiscard]] std::vector<std::uint32_t> cost_ranks() const;

    /// After `refuted`: assumptions that allow no plan, in the order given.
    [[nodiscard]] const Bounds& core() const { return core_; }

    /// For good.
    void forbid(std::span<const Bound> bounds);

    /// Within these bounds, another party's costs weigh at least so much.
    void charge(std::span<const Bound> bounds, std::size_t party, Weight weight);

    /// For good, the costs of all parties must weigh less than this together.
    void limit_total(Weight limit) { weights_.limit_total(limit); }

    /// Until the next call, this party's must weigh less than this. Cores take that for granted.
    void limit_own(Weight limit) { own_limit_ = limit; }

    /// After `found`. Has later searches change as little of that plan as they easily can.
    void stay_near() { cnf_.prefer(cnf_.model()); }

private:
    Lit lit_of(const Bound& bound);
    std::vector<Lit> unless(std::span<const Bound> bounds);
    bool forbids_model(Turn& turn);
    bool forbids_weight(Turn& turn);

    const TeamProblem& problem_;
    CadicalSolver cnf_;
    Encoding encoding_;
    WeightBounds weights_;
    Weight own_limit_ = infinite;
    Bounds core_;
};

} // namespace discsp::sat
