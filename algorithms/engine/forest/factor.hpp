#pragma once

#include "algorithms/engine/engine.hpp"
#include "algorithms/engine/forest/sum_constraint.hpp"

namespace discsp::forest {

enum class FactorId : std::uint32_t {};

/// A constraint as a cost that a local search can descend. Breaking it costs a penalty.
class Factor {
public:
    /// `constraint` must outlive it.
    Factor(const LocalConstraint& constraint, double penalty)
        : constraint_(&constraint), penalty_(penalty) {}

    [[nodiscard]] std::span<const Slot> scope() const { return constraint_->scope(); }

    /// Lists its weights if it is on one or two variables, or its terms if it bounds a sum. That
    /// must fit into `cells_left`, which is counted down.
    void tabulate(std::size_t& cells_left, Turn& turn);

    /// Whether it is tabulated, and on two variables.
    [[nodiscard]] bool is_pair() const { return columns_ > 0; }

    /// Whether it takes long to assess.
    [[nodiscard]] bool is_slow() const;

    struct Assessment {
        double cost = 0;
        bool is_broken = false;
    };

    /// The penalty of a sum grows with its excess.
    [[nodiscard]] Assessment assess(const SlotValues& values, Turn& turn) const;

    /// Adds to the cost of each value of `slot`, with all other variables as they are. `values` is
    /// left as it was.
    void add_costs(Slot slot, SlotValues& values, std::span<double> costs, Turn& turn) const;

    /// The same for a pair, with its other variable at `other`.
    void add_row(Slot slot, Value other, std::span<double> costs) const;

    /// For a search that is stuck while it is broken.
    void raise_penalty() { penalty_ = std::min(1.5 * penalty_, largest_amount); }

private:
    [[nodiscard]] Assessment assess_total(double total) const;

    const LocalConstraint* constraint_;
    double penalty_;
    /// A forbidden tuple has an infinite one.
    std::vector<double> weights_;
    std::size_t columns_ = 0;
    std::optional<SumConstraint> sum_;
};

} // namespace discsp::forest
