#pragma once

#include "problems/local/relaxation.hpp"
#include "problems/local/weighting.hpp"

namespace discsp {

/// The terms on which constraints may break in a search that also weighs costs. One that breaks
/// adds nothing to the cost.
struct Leniency {
    /// Any that is more important must hold.
    std::int64_t importance = std::numeric_limits<std::int64_t>::max();
    /// What each unit of distance weighs: more than all costs together, or else nothing.
    Weight penalty = 0;

    static constexpr std::tuple fields{field("importance", &Leniency::importance),
                                       field("penalty", &Leniency::penalty)};
};

/// How the weights of a run relate to the costs of its problem. Whatever makes one leaves its floor
/// yet to be set.
struct ObjectiveScale {
    Relaxation relaxation = Relaxation::none;
    bool is_optimised = false;
    CostScale scale = {};
    /// The sum of the floors of all weightings.
    std::int64_t floor = 0;
    /// Whether the problem has any, be they weighed or not.
    bool has_costs = false;
    /// Set if costs are weighed under a relaxation.
    std::optional<Leniency> leniency = std::nullopt;

    /// For the costs, or under a relaxation for the distance alone.
    static ObjectiveScale of(const CostSpread& spread, Objective objective, Relaxation relaxation);

    /// For the least distance by `count` or `maximal` among so many `constraints`, and then for the
    /// best cost. Throws `InputError` if that would overflow.
    static ObjectiveScale penalising(const CostSpread& spread, Objective objective,
                                     Relaxation relaxation, std::uint64_t constraints);

    /// For the best cost if constraints up to this `importance` may break, which must be proven the
    /// least that allows a solution. The weights add up, so its relaxation is `count`.
    static ObjectiveScale waiving(const CostSpread& spread, Objective objective,
                                  std::int64_t importance);

    /// Whether costs weigh anything.
    [[nodiscard]] bool weighs_costs() const { return relaxation == Relaxation::none || leniency; }

    /// What each unit of distance weighs.
    [[nodiscard]] Weight penalty() const { return leniency ? leniency->penalty : 1; }

    /// Whether an answer has a distance as well as a cost.
    [[nodiscard]] bool has_distance() const { return relaxation != Relaxation::none && has_costs; }

    /// What an answer calls its cost. A relaxed problem that has none costs its distance.
    [[nodiscard]] CostTotal cost_in(const Score& score) const;

    /// What a total weighs. It is not rounded, and is negative for one that cannot be reached.
    [[nodiscard]] long double weight_of(Cost total) const;

    /// The total that a finite weight stands for. No assignment of that weight has a better one.
    [[nodiscard]] Cost cost_of(Weight weight) const;

    /// The distance that it stands for, if this scale `has_distance`.
    [[nodiscard]] Weight distance_of(Weight weight) const;

    /// What is known of the best cost if the least weight is from `proven` to `best`. Under a
    /// relaxation that is nothing until the least distance is known.
    [[nodiscard]] std::optional<Cost> cost_bound(Weight proven, Weight best) const;

    /// Once a solution of that `weight` is known, no better one has a cost this far above its
    /// least.
    [[nodiscard]] double cap_above(Weight weight, const CostSpread& spread) const;

    /// A far finer scale for the costs under that cap, if there is one. It has no relaxation.
    [[nodiscard]] std::optional<ObjectiveScale> refined(const CostSpread& capped, double cap,
                                                        Objective objective) const;

    static constexpr std::tuple fields{field("relaxation", &ObjectiveScale::relaxation),
                                       field("is_optimised", &ObjectiveScale::is_optimised),
                                       field("scale", &ObjectiveScale::scale),
                                       field("floor", &ObjectiveScale::floor),
                                       field("has_costs", &ObjectiveScale::has_costs),
                                       field("leniency", &ObjectiveScale::leniency)};
};

} // namespace discsp
