#pragma once

#include "algorithms/agent/outbox.hpp"
#include "algorithms/engine/covering/grid.hpp"
#include "algorithms/engine/covering/weight_estimate.hpp"

#include <map>
#include <memory>

namespace discsp {

/// A constraint that answers for whole sets of values, or one of its abstractions.
///
/// It halves the sets of a formula over large domains until intervals settle the question, and
/// otherwise tries tuples. Each tuple, and each evaluation on intervals, is one check.
class SetConstraint {
public:
    /// The tuples that a question is about, by their weight.
    struct Sought {
        WeightRange weights;
        bool is_outside = false;
        /// The checks to spend on one value.
        std::size_t patience = 256;

        static Sought up_to(Weight most) { return {{0, most}}; }
        static Sought other_than(Weight weight) { return {{weight, weight}, true, 4096}; }

        [[nodiscard]] bool has_all(WeightRange range) const;
        [[nodiscard]] bool has_none(WeightRange range) const;
    };

    /// The two parts on one grid add up to the whole.
    enum class Part : std::uint8_t {
        coarse, ///< a tuple weighs the least that any in its cell does
        rest,
    };

    /// Unless it `is_priced`, every tuple that is allowed weighs nothing.
    SetConstraint(const LocalConstraint& constraint, bool is_priced);
    SetConstraint(const LocalConstraint& constraint, bool is_priced, Part part, Grid grid);

    /// The same constraint over the slots from 0 on.
    static LocalConstraint in_scope_order(const LocalConstraint& constraint);

    [[nodiscard]] std::span<const Slot> scope() const { return {scope_.data(), scope_.size()}; }
    [[nodiscard]] bool has_costs() const { return has_costs_; }

    /// Those of `candidates` with which `slot` is in a sought tuple of `box`. Where its patience
    /// runs out it says that there is one, which cannot happen if the other sets are single.
    ValueSet values_in(const Sought& sought, Slot slot, const ValueSet& candidates, const Box& box,
                       Turn& turn);

    /// Whether it would run out of patience before it could show that a value is in no such tuple.
    [[nodiscard]] bool is_past(const Sought& sought, Slot slot, const Box& box) const;

    /// Bounds on the weights in `box`, which are exact for one tuple.
    WeightRange weights_in(const Box& box, Turn& turn);

private:
    struct Abstraction {
        Part part;
        Grid grid;
        std::unique_ptr<SetConstraint> whole;
        std::map<Grid::Cell, Weight> floors;
    };

    void point_at(const Box& box);
    [[nodiscard]] RangeSet::Number end_of_run(Slot place, RangeSet::Number value) const;
    Weight weigh(Turn& turn);
    Weight floor_of_cell(Turn& turn);
    WeightRange estimate(Turn& turn);
    WeightRange weights(Turn& turn);

    template <class Visit>
    bool any_tuple(const Visit& visit);
    bool has_tuple(const Sought& sought, std::size_t& patience, Turn& turn);
    bool has_corner(const Sought& sought, std::size_t place, Turn& turn);
    bool has_both_ends(const Sought& sought, std::size_t place, Turn& turn);
    void collect(const Sought& sought, std::size_t place, const ValueSet& candidates,
                 ValueSet& found, Turn& turn);

    LocalConstraint::Scope scope_;
    LocalConstraint constraint_;
    bool has_costs_;
    bool is_estimated_;
    std::unique_ptr<Abstraction> abstraction_;
    /// The product and the tuple in question.
    ScopeSets sets_;
    SlotValues tuple_;
};

} // namespace discsp
