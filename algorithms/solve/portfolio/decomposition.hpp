#pragma once

#include "algorithms/solve/portfolio/part.hpp"

namespace discsp::automatic {

/// A problem as independent parts, whose weights and bounds add up to those of the whole.
class Decomposition {
public:
    /// All but `objective_scale` must outlive it. Throws `InputError` or `Stopped`.
    Decomposition(const Problem& problem, const Weightings& weightings,
                  const ObjectiveScale& objective_scale, const SolveOptions& options);

    Criterion criterion;
    /// The hardest comes last.
    std::vector<Part> parts;
    std::size_t components = 0;

    /// Over all parts but `except`.
    [[nodiscard]] Weight total(Weight Part::*amount, const Part* except = nullptr) const;

    [[nodiscard]] bool is_refuted() const {
        return total(&Part::bound) >= criterion.goal.necessary;
    }

    /// Whether there is no solution, or one that suffices.
    [[nodiscard]] bool is_decided() const {
        return is_refuted() || total(&Part::weight) <= criterion.goal.sufficient;
    }

    /// A solution must beat the part's best, and leave room for the least of the other parts.
    [[nodiscard]] Goal goal_for(const Part& part) const;

    /// Puts the parts' solutions together, and has the checker judge them as one.
    void conclude(Answer& answer) const;

private:
    [[nodiscard]] Solution assembled() const;
    [[nodiscard]] std::optional<Candidate> examine_whole() const;

    const Problem& problem_;
    const Weightings& weightings_;
    const Limits& limits_;
};

} // namespace discsp::automatic
