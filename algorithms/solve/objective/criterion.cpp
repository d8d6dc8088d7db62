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

bool fits(const Algorithm& algorithm, const Tariff& tariff) {
    return !tariff.is_optimised ||
           std::ranges::find(algorithm.minimises, measure_of(tariff.relaxation)) !=
               algorithm.minimises.end();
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

Criterion::Criterion(Tariff weights, const Settings& settings, std::optional<Cost> upper_bound)
    : tariff(std::move(weights)), goal{measure_of(tariff.relaxation)} {
    if (!tariff.is_optimised) {
        return;
    }
    for (const std::optional<Cost> bound : {upper_bound, bound_in(settings, "necessary")}) {
        if (bound && (!cutoff || prefers(*bound, *cutoff))) {
            cutoff = bound;
            goal.necessary = nearest_weight(std::ceil(tariff.weight_of(*bound)));
        }
    }
    if (const std::optional<Cost> bound = bound_in(settings, "sufficient")) {
        goal.sufficient = std::min(nearest_weight(std::floor(tariff.weight_of(*bound))),
                                   std::max<Weight>(goal.necessary, 1) - 1);
    }
    // Between tiers a few steps can be a large cost, so with those no error is allowed.
    if (settings.values().contains("error") && tariff.scale.upper_tiers.empty()) {
        const Cost error(settings.decimal("error").value_or(0));
        goal.error = nearest_weight(std::floor(std::abs(tariff.scale.steps_in_total(error))));
    }
}

bool Criterion::admits(const CostTotal& total) const {
    return !cutoff ||
           total.compare(*cutoff) == (tariff.scale.is_negated ? std::partial_ordering::greater
                                                              : std::partial_ordering::less);
}

} // namespace discsp
