#pragma once

#include "algorithms/engine/cdcl/branching.hpp"
#include "algorithms/engine/sat/encoding.hpp"
#include "problems/support/random.hpp"

namespace discsp::cdcl {

/// What to decide where conflicts suggest nothing: a variable with few values, and for it the one
/// nearest to a wanted value. That is its initial value, or else its first.
class ValueOrder {
public:
    /// `encoding` must outlive it.
    ValueOrder(const TeamProblem& problem, const sat::Encoding& encoding, Random random);

    /// Whether a literal says something of a variable's value.
    [[nodiscard]] bool is_on_values(Lit lit) const {
        return variable_of(lit) < is_on_values_.size() && is_on_values_[variable_of(lit)];
    }

    void want(const SlotValues& values) { wanted_ = values; }

    /// Has decisions from conflicts lead to the wanted values too.
    void aim(Branching& branching) const;

    /// After a propagation. Nothing if every variable has one value left. The activity is below
    /// that of any variable which was lately in a conflict.
    std::optional<Branching::Candidate> next(const Trail& trail);

    /// After a backjump.
    void start_again() { fixed_ = 0; }

private:
    /// Visits the literals that hold if each variable has its wanted value.
    void for_each_wanted(const std::function<void(Lit)>& visit) const;

    const sat::Encoding& encoding_;
    SlotValues wanted_;
    std::vector<bool> is_on_values_;
    /// The variables with their activities, of which the first few are known to be fixed.
    std::vector<std::pair<double, Slot>> order_;
    std::size_t fixed_ = 0;
};

} // namespace discsp::cdcl
