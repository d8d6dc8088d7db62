#pragma once

#include "algorithms/solve/backend/backend.hpp"
#include "algorithms/solve/portfolio/schedule.hpp"

namespace discsp::automatic {

/// Components that are searched together, with the best that is known of them.
struct Part {
    Schedule schedule;
    /// Of the lightest checked solution, if there is one.
    std::optional<Score> best = std::nullopt;
    /// It is proven that no solution weighs less.
    Weight bound = 0;

    [[nodiscard]] Weight weight() const { return best ? best->weight : infinite; }
    [[nodiscard]] bool is_settled() const { return bound >= weight(); }
};

/// A problem as independent parts, whose weights and bounds add up to those of the whole.
class Decomposition {
public:
    /// Has `backend` divide its problem. Throws `Stopped`.
    Decomposition(Backend& backend, const Criterion& criterion, std::uint64_t max_cycles);

    /// The hardest comes last.
    IdVector<PartId, Part> parts;
    std::size_t components = 0;

    /// Both are over all parts but `except`.
    [[nodiscard]] Weight weight(const Part* except = nullptr) const;
    [[nodiscard]] Weight bound(const Part* except = nullptr) const;

    [[nodiscard]] bool is_refuted() const { return bound() >= goal_.necessary; }

    /// Whether there is no solution, or one that suffices.
    [[nodiscard]] bool is_decided() const { return is_refuted() || weight() <= goal_.sufficient; }

    /// A solution must beat the part's best, and leave room for the least of the other parts.
    /// It must also lie within `reach` of the way from the part's bound to that.
    [[nodiscard]] Goal goal_for(const Part& part, double reach) const;

    /// The sum of the parts' best, if each has one.
    [[nodiscard]] std::optional<Score> best() const;

private:
    Goal goal_;
};

} // namespace discsp::automatic
