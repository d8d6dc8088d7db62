#pragma once

#include "problems/local/local_problem.hpp"

namespace discsp::forest {

/// Bounds on a sum whose terms each have one or two variables. The terms are tabulated, so that the
/// effect of one variable is quick to find.
class SumConstraint {
public:
    /// Throws `Unencodable` if it has another form, or over `cells_left` values to list. Those are
    /// counted down.
    SumConstraint(const LocalConstraint& constraint, std::size_t& cells_left);

    [[nodiscard]] std::size_t size() const { return terms_.size(); }

    [[nodiscard]] double total(const SlotValues& values) const;

    /// Of the terms that `slot` is in.
    [[nodiscard]] double share_of(Slot slot, const SlotValues& values) const;

    /// How far a total is outside the bounds.
    [[nodiscard]] double excess(double total) const {
        return std::max({low_ - total, total - high_, 0.0});
    }

private:
    struct Term {
        Slot first;
        Slot last;
        std::size_t columns;
        std::vector<double> amounts;

        [[nodiscard]] double at(const SlotValues& values) const {
            return amounts[index_of(values[first]) * columns + index_of(values[last])];
        }
    };

    void add(const Expression& part, double coefficient, const LocalConstraint& constraint,
             std::size_t& cells_left);

    std::vector<Term> terms_;
    /// Each variable with the place of a term that it is in, in ascending order.
    std::vector<std::pair<Slot, std::size_t>> occurrences_;
    double constant_ = 0;
    double low_;
    double high_;
};

} // namespace discsp::forest
