#include "problems/local/pricing.hpp"

#include "problems/expression/enclosure.hpp"
#include "problems/support/interruption.hpp"
#include "problems/support/limits.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace discsp {
namespace {

Interval hull_of(const Domain& domain) {
    if (domain.is_range()) {
        return Interval::between(domain.in_range(Value{0}),
                                 domain.in_range(id_at<Value>(domain.size() - 1)));
    }
    interruption_point(domain.size());
    Interval all;
    for (const Literal& literal : domain.listed()) {
        all = hull(all, Interval::of(literal));
    }
    return all;
}

/// Its ends need not be reached, but no cost lies beyond them.
std::optional<Enclosure> enclose_costs(const Relation& relation) {
    const Formula& formula = *relation.formula();
    std::vector<Interval> arguments;
    for (const auto* const domains : {&relation.domains(), &formula.forall_domains}) {
        for (const DomainPtr& domain : *domains) {
            arguments.push_back(hull_of(*domain));
        }
    }
    return enclose(formula.expression, arguments);
}

bool is_slow_to_try(const Relation& relation) {
    constexpr std::size_t most_evaluations = 1U << 20U;
    const std::size_t cases =
        count_tuples(relation.formula()->forall_domains, most_evaluations + 1);
    const std::size_t tuples = count_tuples(relation.domains(), most_evaluations + 1);
    return tuples * cases > most_evaluations || tuples > limits::table_rows();
}

template <class Visit>
void for_each_cost(const Problem& problem, const Constraint& constraint, const Visit& visit) {
    const Relation& relation = *constraint.relation;
    const std::size_t tuples = count_tuples(relation.domains(), limits::vast);
    if (const Table* const table = relation.table()) {
        for (std::size_t row = 0; row < table->rows(); ++row) {
            visit(table->cost_at(row));
        }
        return visit(table->rows() < tuples ? table->otherwise() : Cost::forbidden());
    }
    if (tuples > limits::table_rows()) {
        throw InputError(constraint.location,
                         limits::table_rows.refusal(fmt::format(
                             "the cost of constraint {} may be unbounded, as when a decimal "
                             "divisor nears zero, so its least must be found among",
                             in_quotes(constraint.name))));
    }
    std::vector<Value> tuple(relation.arity());
    try {
        do {
            visit(relation.cost(tuple));
        } while (next_tuple(tuple, relation.domains()));
    } catch (const ArithmeticError& error) {
        throw problem.fault(constraint, tuple, error.what());
    }
}

Pricing::Range range_between(Cost least, Cost greatest, std::vector<CostBand> bands,
                             Objective objective) {
    return {objective == Objective::maximise ? greatest : least,
            {1, static_cast<double>(greatest.widened() - least.widened()), std::move(bands)}};
}

Pricing::Range range_within(const Interval& costs, Objective objective) {
    const auto largest = static_cast<double>(std::max(-costs.low, costs.high));
    std::vector<CostBand> bands;
    if (largest > 0) {
        bands.push_back({costs.is_decimal ? CostUnit::finest() : CostUnit(), 0, largest, largest});
    }
    return range_between(Cost(costs.end(costs.low)), Cost(costs.end(costs.high)), std::move(bands),
                         objective);
}

Pricing::Range survey_costs(const Problem& problem, const Constraint& constraint) {
    const Relation& relation = *constraint.relation;
    if (relation.formula() != nullptr && is_slow_to_try(relation)) {
        if (const std::optional<Enclosure> costs = enclose_costs(relation)) {
            return range_within(costs->values.has_numbers() ? costs->values
                                                            : Interval::between(0, 0),
                                problem.objective);
        }
    }
    BandCollector collector;
    std::optional<Cost> least;
    std::optional<Cost> greatest;
    for_each_cost(problem, constraint, [&](Cost cost) {
        interruption_point(relation.arity() + 1);
        if (!cost.is_forbidden()) {
            least = std::min(least.value_or(cost), cost);
            greatest = std::max(greatest.value_or(cost), cost);
            collector.add(cost);
        }
    });
    return range_between(least.value_or(Cost()), greatest.value_or(Cost()),
                         std::move(collector).bands(), problem.objective);
}

} // namespace

ObjectiveScale ObjectiveScale::of(const CostSpread& spread, Objective objective,
                                  Relaxation relaxation) {
    const bool has_costs = spread.terms > 0;
    if (relaxation != Relaxation::none && has_costs) {
        throw InputError(
            "--relax is for problems of hard constraints alone, and this one has costs");
    }
    return {relaxation, has_costs || relaxation != Relaxation::none,
            CostScale::fitting(spread, has_costs && objective == Objective::maximise)};
}

long double ObjectiveScale::weight_of(Cost total) const {
    return scale.steps_in_total(total) - static_cast<long double>(floor);
}

Cost ObjectiveScale::cost_of(Weight weight) const {
    const long double amount =
        scale.amount_of(static_cast<long double>(weight) + static_cast<long double>(floor));
    const long double total = scale.is_negated ? -amount : amount;
    return total == std::round(total) && std::abs(total) < 0x1p63L
               ? Cost(static_cast<std::int64_t>(total))
               : Cost(static_cast<double>(total));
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

Pricing::Pricing(const Problem& problem) : problem_(problem) {
    for (const Constraint& constraint : problem.constraints) {
        interruption_point();
        if (!constraint.relation->is_hard()) {
            located(constraint.location, [&] {
                const auto [entry, is_new] = ranges_.try_emplace(constraint.relation.get());
                if (is_new) {
                    entry->second = survey_costs(problem, constraint);
                }
                total_.add(entry->second.spread);
            });
        }
    }
}

const Pricing::Range* Pricing::range_of(const Constraint& constraint) const {
    return constraint.relation->is_hard() ? nullptr : &ranges_.at(constraint.relation.get());
}

std::int64_t Pricing::floor_on(const CostScale& scale) const {
    std::uint64_t floor = 0; // it wraps, should a broker's scale not fit
    for (const Constraint& constraint : problem_.constraints) {
        if (const Range* const range = range_of(constraint)) {
            floor += static_cast<std::uint64_t>(scale.steps_in(range->best));
        }
    }
    return static_cast<std::int64_t>(floor);
}

ObjectiveScale Pricing::objective_scale(Relaxation relaxation) const {
    ObjectiveScale objective_scale = ObjectiveScale::of(total_, problem_.objective, relaxation);
    objective_scale.floor = floor_on(objective_scale.scale);
    return objective_scale;
}

CostSpread Pricing::spread(std::optional<double> cap) const {
    if (!cap) {
        return total_;
    }
    CostSpread capped{total_.terms, 0, {{CostUnit::finest()}}};
    CostBand& band = capped.bands.front();
    for (const Constraint& constraint : problem_.constraints) {
        if (const Range* const range = range_of(constraint)) {
            const double span = std::min(range->spread.span, *cap);
            const double largest = static_cast<double>(std::abs(range->best.widened())) + span;
            capped.span += span;
            band.add({band.unit, 0, largest, 2 * largest}); // twice, to leave room past the cap
        }
    }
    return capped;
}

Weightings Pricing::weightings(const ObjectiveScale& objective_scale) const {
    const auto scale = std::make_shared<const CostScale>(objective_scale.scale);
    Weightings weightings;
    weightings.reserve(problem_.constraints.size());
    for (const Constraint& constraint : problem_.constraints) {
        Weighting weighting{.label = weightings.size()};
        if (const Range* const range = range_of(constraint)) {
            weighting.scale = scale;
            weighting.floor = scale->steps_in(range->best);
        } else if (objective_scale.relaxation == Relaxation::hierarchical) {
            weighting.if_broken = static_cast<Weight>(constraint.importance);
        } else if (objective_scale.relaxation != Relaxation::none) {
            weighting.if_broken =
                objective_scale.relaxation == Relaxation::count && constraint.is_duplicate ? 0 : 1;
            weighting.is_divisible = false; // broken in two pieces, it would count twice
        }
        weightings.add(std::move(weighting));
    }
    return weightings;
}

} // namespace discsp
