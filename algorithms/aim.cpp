#include "algorithms/aim.hpp"

#include "algorithms/catalogue.hpp"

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

bool fits(const Algorithm& algorithm, const Tariff& tariff) {
    return !tariff.is_optimised ||
           std::ranges::find(algorithm.minimises, measure_of(tariff.relaxation)) !=
               algorithm.minimises.end();
}

/// The least weight that is not below a bound. A decimal bound may be a hair above what it means.
Weight first_not_below(long double bound) {
    constexpr long double hair = 1e-3L;
    return nearest_weight(std::ceil(bound - hair));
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

const Algorithm& algorithm_for(std::string_view name, const Tariff& tariff) {
    const Algorithm& chosen = find_algorithm(name);
    if (fits(chosen, tariff)) {
        return chosen;
    }
    std::vector<std::string_view> fitting;
    for (const Algorithm& algorithm : algorithms()) {
        if (fits(algorithm, tariff)) {
            fitting.push_back(algorithm.name);
        }
    }
    throw InputError(fmt::format(
        "{}; use {}",
        tariff.relaxation == Relaxation::none
            ? fmt::format("the problem has costs, which {} cannot optimise", chosen.name)
            : fmt::format("{} cannot minimise --relax {}", chosen.name,
                          relaxation_names.at(static_cast<std::size_t>(tariff.relaxation))),
        fmt::join(fitting, " or ")));
}

std::vector<Setting> with_bounds(std::vector<Setting> settings) {
    settings.push_back({"necessary", {"none"}, "accept only a cost better than N", 1});
    settings.push_back({"sufficient", {"none"}, "stop at a cost as good as N", 0});
    return settings;
}

Goal goal_for(const Rules& rules, const Tariff& tariff, std::optional<Cost> upper_bound) {
    Goal goal{measure_of(tariff.relaxation)};
    if (!tariff.is_optimised) {
        return goal;
    }
    for (const std::optional<Cost> bound : {upper_bound, bound_in(rules.settings, "necessary")}) {
        if (bound) {
            goal.necessary = std::min(goal.necessary, first_not_below(tariff.weight_of(*bound)));
        }
    }
    if (const std::optional<Cost> bound = bound_in(rules.settings, "sufficient")) {
        goal.sufficient = std::min(nearest_weight(tariff.weight_of(*bound)),
                                   std::max<Weight>(goal.necessary, 1) - 1);
    }
    if (rules.settings.values().contains("error")) {
        const long double error = rules.settings.decimal("error").value_or(0);
        goal.error =
            nearest_weight(std::floor(error * static_cast<long double>(std::abs(tariff.scale))));
    }
    return goal;
}

Status status_for(Cost cost, Ending ending, const Rules& rules, const Tariff& tariff,
                  const Goal& goal) {
    if (!tariff.is_optimised) {
        return Status::solved;
    }
    const Weight weight = nearest_weight(tariff.weight_of(cost));
    if (weight >= goal.necessary) {
        return Status::unknown;
    }
    // Each constraint's weight was rounded alone, so a total may be a little off.
    const Weight slack = std::abs(tariff.scale) > 1 && goal.sufficient > 0 ? 1'000'000 : 0;
    const bool was_exhaustive = ending == Ending::quiescent &&
                                rules.algorithm->is_complete(rules.settings) &&
                                weight > goal.sufficient + slack;
    return weight == 0 || was_exhaustive ? Status::optimal : Status::feasible;
}

} // namespace discsp
