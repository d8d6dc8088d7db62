#pragma once

#include "algorithms/engine/linear/linear_engine.hpp"
#include "algorithms/engine/sat/sat_engine.hpp"

#include <memory>

namespace discsp {

/// The solvers of one party. Each is built when it is first needed, since that is work. Any member
/// may throw `ConstraintFault` or `Stopped`.
class Engines {
public:
    /// `problem` must outlive it.
    Engines(const TeamProblem& problem, Random random);

    /// The one that suits the form of the constraints.
    engine::Engine& planner(Turn& turn);

    /// Null unless that is the linear one.
    linear::LinearSolver* linear(Turn& turn);

    /// Whether that is built, and is the one for schedules.
    [[nodiscard]] bool is_scheduling() const { return is_scheduling_; }

    /// It takes any constraint, and is exact.
    sat::SatEngine& sat(Turn& turn);

    /// Whether that would be built in a few seconds, with all the constraints in it.
    [[nodiscard]] bool is_sat_affordable() const;

    /// About the work of building that.
    [[nodiscard]] double sat_work() const { return 100 * clauses_; }

private:
    [[nodiscard]] bool is_mostly_linear() const;
    [[nodiscard]] bool has_small_domains() const;
    std::unique_ptr<engine::Engine> general_planner(Turn& turn);

    const TeamProblem& problem_;
    Random random_;
    /// About how many the SAT engine would have.
    double clauses_ = 0;
    bool is_scheduling_ = false;
    std::optional<sat::SatEngine> sat_;
    std::unique_ptr<engine::Engine> planner_;
    linear::LinearSolver* linear_ = nullptr;
};

} // namespace discsp
