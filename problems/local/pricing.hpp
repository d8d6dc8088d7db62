#pragma once

#include "problems/local/objective_scale.hpp"

#include <unordered_map>

/// Turns a file's costs, which may be maximised, negative or decimal, into agents' weights.
namespace discsp {

class Pricing {
public:
    /// Bounds the costs of each constraint: exactly, or by intervals if that would take long.
    /// Throws `InputError` for a formula that allows neither. `problem` must outlive it.
    explicit Pricing(const Problem& problem);

    /// With a `cap`, of the costs if each is cut off that far above its least.
    [[nodiscard]] CostSpread spread(std::optional<double> cap = std::nullopt) const;

    /// This problem's part of an objective scale's floor.
    [[nodiscard]] std::int64_t floor_on(const ObjectiveScale& objective_scale) const;

    /// For a problem that is whole, and not one party's. Throws `InputError`.
    [[nodiscard]] ObjectiveScale objective_scale(Relaxation relaxation) const;

    /// A constraint's label is its index.
    [[nodiscard]] Weightings weightings(const ObjectiveScale& objective_scale) const;

    /// What is known of the costs of one relation.
    struct Range {
        /// None is better.
        Cost best;
        CostSpread spread;
        /// Whether some tuple may be forbidden.
        bool may_forbid = false;
    };

private:
    /// Null for a hard constraint.
    [[nodiscard]] const Range* range_of(const Constraint& constraint) const;

    const Problem& problem_;
    std::unordered_map<const Relation*, Range> ranges_;
    CostSpread total_;
};

} // namespace discsp
