#pragma once

#include "algorithms/engine/forest/forest_search.hpp"

namespace discsp::forest {

/// An iterated local search on trees of variables. It takes constraints of any form, and is best
/// where most are on pairs. No domain may have more than `most_values`.
class ForestEngine final : public engine::Engine {
public:
    /// `problem` must outlive it.
    ForestEngine(const TeamProblem& problem, Random random, Turn& turn);

    std::optional<engine::LocalPlan> replan(const engine::Question& question, Turn& turn) override;

private:
    /// Each is empty if it finds no plan.
    SlotValues best_repair(ForestSearch& search, const engine::Question& question, Turn& turn);
    SlotValues improvement(ForestSearch& search, const engine::Question& question, Turn& turn);
    /// Whether no constraint is left broken.
    bool repair(ForestSearch& search, const engine::Box& box, Turn& turn);
    void descend_near(Slot centre, ForestSearch& search, const engine::Box& box);
    [[nodiscard]] Slot draw_linked(Slot slot, const engine::Box& box);
    [[nodiscard]] std::size_t draw_size();

    const TeamProblem& problem_;
    Random random_;
    FactorGraph graph_;
    double usual_work_;
    /// The effort at which the current question is answered.
    std::uint64_t deadline_ = 0;
};

} // namespace discsp::forest
