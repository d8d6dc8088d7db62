#pragma once

#include "problems/local/relaxation.hpp"
#include "problems/local/weighting.hpp"

#include <unordered_map>

/// Turns a file's costs, which may be maximised, negative or decimal, into agents' weights.
namespace discsp {

/// How the weights of a run relate to the costs of its problem.
struct ObjectiveScale {
    Relaxation relaxation = Relaxation::none;
    bool is_optimised = false;
    CostScale scale = {};
    /// The sum of the floors of all weightings.
    std::int64_t floor = 0;

    /// Its floor is yet to be set. Throws `InputError`.
    static ObjectiveScale of(const CostSpread& spread, Objective objective, Relaxation relaxation);

    /// What a total weighs. It is not rounded, and is negative for one that cannot be reached.
    [[nodiscard]] long double weight_of(Cost total) const;

    /// The total that a finite weight stands for. No assignment of that weight has a better one.
    [[nodiscard]] Cost cost_of(Weight weight) const;

    /// Once a solution of that `weight` is known, no better one has a cost this far above its
    /// least.
    [[nodiscard]] double cap_above(Weight weight, const CostSpread& spread) const;

    /// A far finer scale for the costs under that cap, if there is one. Its floor is yet to be set.
    [[nodiscard]] std::optional<ObjectiveScale> refined(const CostSpread& capped, double cap,
                                                        Objective objective) const;

    static constexpr std::tuple fields{field("relaxation", &ObjectiveScale::relaxation),
                                       field("is_optimised", &ObjectiveScale::is_optimised),
                                       field("scale", &ObjectiveScale::scale),
                                       field("floor", &ObjectiveScale::floor)};
};

class Pricing {
public:
    /// Bounds the costs of each constraint: exactly, or by intervals if that would take long.
    /// Throws `InputError` for a formula that allows neither. `problem` must outlive it.
    explicit Pricing(const Problem& problem);

    /// With a `cap`, of the costs if each is cut off that far above its least.
    [[nodiscard]] CostSpread spread(std::optional<double> cap = std::nullopt) const;

    /// This problem's part of an objective scale's floor.
    [[nodiscard]] std::int64_t floor_on(const CostScale& scale) const;

    /// For a problem that is whole, and not one party's. Throws `InputError`.
    [[nodiscard]] ObjectiveScale objective_scale(Relaxation relaxation) const;

    /// A constraint's label is its index.
    [[nodiscard]] Weightings weightings(const ObjectiveScale& objective_scale) const;

    /// What is known of the costs of one relation.
    struct Range {
        /// None is better.
        Cost best;
        CostSpread spread;
    };

private:
    /// Null for a hard constraint.
    [[nodiscard]] const Range* range_of(const Constraint& constraint) const;

    const Problem& problem_;
    std::unordered_map<const Relation*, Range> ranges_;
    CostSpread total_;
};

} // namespace discsp
