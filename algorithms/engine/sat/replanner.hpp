#pragma once

#include "algorithms/engine/sat/sat_engine.hpp"

namespace discsp::sat {

/// Finds plans near a party's last. It assumes that no cost term rises and that no variable moves
/// whose change has a cost, and gives up only some of what the solver then blames. It takes no
/// account of prices.
class Replanner final : public engine::Engine {
public:
    /// `engine` must outlive it.
    Replanner(SatEngine& engine, Random random) : engine_(engine), random_(random) {}

    std::optional<engine::LocalPlan> replan(const engine::Question& question, Turn& turn) override;

private:
    void recall(const SlotValues& plan, Turn& turn);
    std::optional<Bound> draw_improvement();
    std::optional<engine::LocalPlan> search(const Bounds& needs, Bounds wishes, int conflicts,
                                            Turn& turn);
    bool release(Bounds& wishes);

    SatEngine& engine_;
    Random random_;
    /// The last plan that a question had, and the ranks of the cost terms in it.
    SlotValues recalled_;
    std::vector<std::uint32_t> ranks_;
};

} // namespace discsp::sat
