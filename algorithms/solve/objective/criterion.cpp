#include "algorithms/solve/objective/criterion.hpp"

#include "algorithms/protocols/catalogue.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace discsp {
namespace {

using Measure = Goal::Measure;

Measure measure_of(Relaxation relaxation) {
    if (relaxation == Relaxation::maximal) {
        return Measure::largest_agent_sum;
    }
    return relaxation == Relaxation::hierarchical ? Measure::largest : Measure::sum;
}

bool fits(const Algorithm& algorithm, const ObjectiveScale& objective_scale) {
    const auto minimises = [&](Measure measure) {
        return std::ranges::find(algorithm.minimises, measure) != algorithm.minimises.end();
    };
    return (!objective_scale.is_optimised || minimises(measure_of(objective_scale.relaxation))) &&
           (!objective_scale.has_costs || minimises(Measure::sum));
}

std::optional<Cost> bound_in(const Settings& settings, std::string_view key) {
    constexpr std::uint64_t most = std::numeric_limits<std::int64_t>::max();
    const std::optional<std::uint64_t> number = settings.number(key);
    return number ? std::optional(Cost(static_cast<std::int64_t>(std::min(*number, most))))
                  : std::nullopt;
}

} // namespace

std::string_view to_text(Status status) {
    constexpr std::array names{"solved", "optimal", "feasible", "unsatisfiable", "unknown"};
    return names.at(static_cast<std::size_t>(status));
}

void check_fit(const Algorithm& chosen, const ObjectiveScale& objective_scale) {
    if (fits(chosen, objective_scale)) {
        return;
    }
    std::vector<std::string_view> fitting;
    for (const Algorithm& algorithm : algorithms()) {
        if (fits(algorithm, objective_scale)) {
            fitting.push_back(algorithm.name);
        }
    }
    throw InputError(fmt::format(
        "{}; use {}",
        objective_scale.relaxation == Relaxation::none
            ? fmt::format("the problem has costs, which {} cannot optimise", chosen.name)
            : fmt::format("{} cannot minimise --relax {}{}", chosen.name,
                          relaxation_names.at(static_cast<std::size_t>(objective_scale.relaxation)),
                          objective_scale.has_costs ? " and then the costs" : ""),
        fmt::join(fitting, " or ")));
}

Criterion::Criterion(ObjectiveScale weights, const Settings& settings,
                     std::optional<Cost> upper_bound)
    : objective_scale(std::move(weights)), goal{measure_of(objective_scale.relaxation)} {
    if (!objective_scale.is_optimised) {
        return;
    }
    if (objective_scale.leniency && goal.measure == Measure::largest_agent_sum) {
        goal.penalty = objective_scale.penalty();
    }
    for (const std::optional<Cost> bound : {upper_bound, bound_in(settings, "necessary")}) {
        if (bound && (!cutoff || prefers(*bound, *cutoff))) {
            cutoff = bound;
            goal.necessary = nearest_weight(std::ceil(objective_scale.weight_of(*bound)));
        }
    }
    if (const std::optional<Cost> bound = bound_in(settings, "sufficient")) {
        goal.sufficient = std::min(nearest_weight(std::floor(objective_scale.weight_of(*bound))),
                                   std::max<Weight>(goal.necessary, 1) - 1);
    }
    // Between tiers a few steps can be a large cost, so with those no error is allowed.
    if (settings.has("error") && objective_scale.scale.upper_tiers.empty()) {
        const Cost error(settings.decimal("error").value_or(0));
        goal.error =
            nearest_weight(std::floor(std::abs(objective_scale.scale.steps_in_total(error))));
    }
}

bool Criterion::admits(const CostTotal& total) const {
    return !cutoff || total.compare(*cutoff) == (objective_scale.scale.is_negated
                                                     ? std::partial_ordering::greater
                                                     : std::partial_ordering::less);
}

} // namespace discsp
