#pragma once

#include "algorithms/engine/sat/encoding.hpp"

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

/// Values for all the variables that a team knows, which meet its constraints.
struct LocalPlan {
    SlotValues values;
    /// Of its costs.
    Weight weight = 0;
    /// Of each cost term.
    std::vector<std::uint32_t> ranks;
    std::vector<bool> model;
};

/// Holds all of one team's constraints, and finds a plan under assumptions, or those to blame. Its
/// work is bounded by a count of conflicts, so it repeats exactly.
class SatEngine {
public:
    /// `problem` must outlive it. Throws `ConstraintFault` or `Stopped`, as any member may.
    SatEngine(const TeamProblem& problem, Turn& turn)
        : problem_(problem), encoding_(cnf_, problem, turn) {}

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
    [[nodiscard]] SlotValues values() const;
    [[nodiscard]] LocalPlan plan(Turn& turn) const;

    /// After `refuted`: assumptions that allow no plan, in the order given.
    [[nodiscard]] const Bounds& core() const { return core_; }

    /// For good.
    void forbid(std::span<const Bound> bounds);

    /// Has later searches change as little of this plan as they easily can.
    void stay_near(const LocalPlan& plan) { cnf_.prefer(plan.model); }

private:
    Lit lit_of(const Bound& bound);
    bool forbids_model(Turn& turn);

    const TeamProblem& problem_;
    Cnf cnf_;
    Encoding encoding_;
    Bounds core_;
};

} // namespace discsp::sat
