#pragma once

#include "algorithms/engine/annealing.hpp"
#include "algorithms/engine/choice/engines.hpp"
#include "algorithms/protocols/synchronous/central/central_search.hpp"

namespace discsp {

/// Gives a whole problem to the engines that a party has for its part. Half of the work improves
/// the best plan, and half goes to a proof: by branch and bound where the problem is linear, and
/// otherwise, or where rounding leaves a gap, by the SAT solver.
class PooledSearch final : public CentralSearch {
public:
    /// `problems` has an entry for every agent that one of them names.
    PooledSearch(IdVector<AgentId, LocalProblem> problems, const Goal& goal, Random random);

    void resume(Turn& turn) override;

    [[nodiscard]] bool has_solution() const override {
        return limit_ < goal_.necessary && limit_ <= std::max(bound_, goal_.sufficient);
    }
    [[nodiscard]] bool is_refuted() const override { return bound_ >= goal_.necessary; }
    [[nodiscard]] const IdVector<AgentId, Value>& values() const override { return values_; }

private:
    void improve(Turn& turn);
    void prove_by_branching(linear::LinearSolver& solver, Turn& turn);
    void prove_by_clauses(Turn& turn);
    void consider(std::optional<engine::LocalPlan> plan, Turn& turn);

    TeamProblem problem_;
    Goal goal_;
    Random random_;
    Engines engines_;
    /// It is 0 until the first turn.
    std::optional<Annealing> annealing_;
    std::optional<engine::LocalPlan> plan_;
    IdVector<AgentId, Value> values_;
    /// Only a plan that weighs less is wanted, and none weighs less than the bound.
    Weight limit_;
    Weight bound_ = 0;
    /// Of the next branch and bound. It is 0 once more would tell no more.
    int nodes_ = 100;
    std::uint64_t improving_effort_ = 0;
    std::uint64_t proving_effort_ = 0;
    /// Conflicts do not count as effort, so these make up for a call of the SAT solver that ran
    /// out.
    int improvements_due_ = 0;
};

} // namespace discsp
