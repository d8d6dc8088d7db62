#pragma once

#include "algorithms/agent/outbox.hpp"
#include "algorithms/core/amounts.hpp"
#include "algorithms/engine/team_problem.hpp"

#include <optional>
#include <vector>

/// What a party asks of the solver that holds its constraints.
namespace discsp::engine {

/// The values from one place in a domain to another, with both.
struct Range {
    Value low;
    Value high;

    [[nodiscard]] bool is_fixed() const { return low == high; }
    [[nodiscard]] bool contains(Value value) const { return low <= value && value <= high; }
    bool operator==(const Range&) const = default;
};

using Box = IdVector<Slot, Range>;
using SlotAmounts = std::vector<AmountOn<Slot>>;

/// Values for all the variables that a party knows, which meet its constraints.
struct LocalPlan {
    SlotValues values;
    /// Of its costs.
    Weight weight = 0;
};

/// "Within these bounds and at these prices, what is the best plan that you find with so much
/// work?"
struct Question {
    /// With no bounds and no prices.
    explicit Question(const TeamProblem& problem);

    Box box;
    SlotAmounts prices;
    /// Where to search from. It may have gaps, lie outside the box, or break constraints.
    SlotValues start;
    /// The plan that the party had before the start was changed. Empty if it had none.
    SlotValues last_plan;
    /// What it costs to leave the start: for each step if the values are ordered, and else once.
    IdVector<Slot, double> change_costs;
    /// What it costs for an amount to be more than its least. Only the linear engine heeds it.
    IdVector<Slot, double> fixed_charges;
    /// Where a better plan is likeliest, for an engine that searches only some variables.
    std::vector<Slot> focus;
    /// Whether the start is a plan, and another is wanted. If not, it is to be repaired.
    bool seeks_improvement = false;
    /// As a multiple of what suits one step of a chain.
    double effort = 1;
    /// For an engine that searches only some variables, how many: from 0 for a few to 1 for as many
    /// as the effort allows.
    double breadth = 1;
};

/// Its work is bounded by counts, so it repeats exactly. Any member may throw `ConstraintFault` or
/// `Stopped`.
class Engine {
public:
    virtual ~Engine() = default;

    /// Nothing proves nothing: the work may have run out.
    virtual std::optional<LocalPlan> replan(const Question& question, Turn& turn) = 0;
};

/// Evaluates every constraint. Nothing if one is broken, or a value is missing.
std::optional<LocalPlan> plan_with(SlotValues values, const TeamProblem& problem, Turn& turn);

} // namespace discsp::engine
