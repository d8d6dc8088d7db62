#include "problems/local/objective_scale.hpp"

#include <algorithm>
#include <cmath>

namespace discsp {
namespace {

/// No total has a larger magnitude, whichever constraints add nothing to it.
double reach_of(const CostSpread& spread) {
    double reach = 0;
    for (const CostBand& band : spread.bands) {
        reach += band.reach;
    }
    return reach;
}

/// A power of ten well past the difference of any two totals, which is at most twice the `reach`.
CostUnit unit_outweighing(double reach) {
    constexpr long double margin = 4;
    return {1, reach > 0 ? std::llrint(std::ceil(std::log10(margin * reach))) : 0};
}

} // namespace

ObjectiveScale ObjectiveScale::of(const CostSpread& spread, Objective objective,
                                  Relaxation relaxation) {
    const bool has_costs = spread.terms > 0;
    const bool is_relaxed = relaxation != Relaxation::none;
    return {.relaxation = relaxation,
            .is_optimised = has_costs || is_relaxed,
            .scale = is_relaxed ? CostScale()
                                : CostScale::fitting(spread,
                                                     has_costs && objective == Objective::maximise),
            .has_costs = has_costs};
}

/// The scale is the one that would fit if each constraint could also cost the penalty.
ObjectiveScale ObjectiveScale::penalising(const CostSpread& spread, Objective objective,
                                          Relaxation relaxation, std::uint64_t constraints) {
    const CostUnit unit = unit_outweighing(reach_of(spread));
    const auto penalty = static_cast<double>(unit.times(1));
    const double all_penalties = penalty * static_cast<double>(constraints + 1);
    CostSpread widened = spread;
    widened.add({constraints, all_penalties, {{unit, penalty, penalty, all_penalties}}});

    ObjectiveScale lenient = of(widened, objective, Relaxation::none);
    lenient.relaxation = relaxation;
    lenient.leniency = {.penalty =
                            static_cast<Weight>(std::abs(lenient.scale.steps_in(Cost(penalty))))};
    return lenient;
}

ObjectiveScale ObjectiveScale::waiving(const CostSpread& spread, Objective objective,
                                       std::int64_t importance) {
    CostSpread widened = spread;
    widened.add({.span = reach_of(spread)}); // since any cost may now be zero
    ObjectiveScale lenient = of(widened, objective, Relaxation::none);
    lenient.relaxation = Relaxation::count;
    lenient.leniency = {.importance = importance};
    return lenient;
}

CostTotal ObjectiveScale::cost_in(const Score& score) const {
    if (relaxation == Relaxation::none || has_costs) {
        return score.total;
    }
    CostTotal distance;
    distance.add(Cost(static_cast<std::int64_t>(score.distance)));
    return distance;
}

long double ObjectiveScale::weight_of(Cost total) const {
    return scale.steps_in_total(total) - static_cast<long double>(floor);
}

Cost ObjectiveScale::cost_of(Weight weight) const {
    const Weight of_costs = leniency && leniency->penalty > 0 ? weight % leniency->penalty : weight;
    const long double amount =
        scale.amount_of(static_cast<long double>(of_costs) + static_cast<long double>(floor));
    const long double total = scale.is_negated ? -amount : amount;
    return total == std::round(total) && std::abs(total) < 0x1p63L
               ? Cost(static_cast<std::int64_t>(total))
               : Cost(static_cast<double>(total));
}

Weight ObjectiveScale::distance_of(Weight weight) const {
    return leniency && leniency->penalty == 0 ? static_cast<Weight>(leniency->importance)
                                              : weight / penalty();
}

std::optional<Cost> ObjectiveScale::cost_bound(Weight proven, Weight best) const {
    const Weight least = std::min(proven, best);
    const bool is_known = !has_distance() || (leniency && distance_of(least) == distance_of(best));
    return is_optimised && is_known ? std::optional(cost_of(least)) : std::nullopt;
}

/// Capping only lowers costs, so bounds stay true. It leaves the known solution's as they are, and
/// makes any assignment that it touches twice as far from the floor as that one.
double ObjectiveScale::cap_above(Weight weight, const CostSpread& spread) const {
    return static_cast<double>(2 *
                               scale.amount_of(static_cast<long double>(weight + spread.terms)));
}

std::optional<ObjectiveScale> ObjectiveScale::refined(const CostSpread& capped, double cap,
                                                      Objective objective) const {
    ObjectiveScale finer = of(capped, objective, Relaxation::none);
    finer.scale.cap = nearest_weight(finer.scale.unit.count_in(cap));
    constexpr long double least_gain = 100;
    return finer.scale.unit.count_in(scale.unit.times(1)) >= least_gain ? std::optional(finer)
                                                                        : std::nullopt;
}

} // namespace discsp
