#pragma once

#include "algorithms/engine/linear/linear_solver.hpp"

namespace discsp::linear {

/// Plans by integer programming. Where the whole is too much work, it solves a neighbourhood: some
/// variables that share constraints move, and the rest stay at the start.
class LinearEngine final : public engine::Engine {
public:
    /// `problem` must outlive it.
    LinearEngine(const TeamProblem& problem, Random random, Turn& turn);

    std::optional<engine::LocalPlan> replan(const engine::Question& question, Turn& turn) override;

    [[nodiscard]] LinearSolver& solver() { return solver_; }

private:
    [[nodiscard]] std::vector<Slot> seeds_for(const engine::Question& question, Turn& turn);
    [[nodiscard]] engine::Box neighbourhood(const engine::Question& question,
                                            std::vector<Slot> reached, std::size_t size);
    [[nodiscard]] double value_of_start(const engine::Question& question, Turn& turn) const;

    const TeamProblem& problem_;
    Random random_;
    LinearSolver solver_;
    IdVector<Slot, std::vector<const LocalConstraint*>> constraints_on_;
    /// How many variables a neighbourhood has. It follows the work that they take.
    double size_ = 100;
};

} // namespace discsp::linear
