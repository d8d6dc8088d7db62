#pragma once

#include "algorithms/runtime/run.hpp"
#include "problems/local/pricing.hpp"

/// What a run is for, and so which algorithms suit it and what its result proves.
namespace discsp {

enum class Status : std::uint8_t { solved, optimal, feasible, unsatisfiable, unknown };

std::string_view to_text(Status status);

/// Throws `InputError`, which names those that fit, if the algorithm cannot minimise what
/// `objective_scale` asks.
void check_fit(const Algorithm& chosen, const ObjectiveScale& objective_scale);

/// What counts as a solution, and as a better one.
struct Criterion {
    Criterion() = default;

    /// `settings` are those of the algorithm, and may bound the cost further.
    Criterion(ObjectiveScale weights, const Settings& settings, std::optional<Cost> upper_bound);

    ObjectiveScale objective_scale;
    /// A solution's cost must be better.
    std::optional<Cost> cutoff;
    /// The same for agents, in weights. Under rounding it may let through more, but never less.
    Goal goal;

    [[nodiscard]] bool prefers(Cost one, Cost other) const {
        return objective_scale.scale.is_negated ? other < one : one < other;
    }

    [[nodiscard]] bool admits(const CostTotal& total) const;
};

} // namespace discsp
