#pragma once

#include "algorithms/protocols/joint/party_state.hpp"

namespace discsp::joint {

/// Finds plans near a party's own. It assumes that no cost term rises and no shared variable moves,
/// and gives up only some of what the engine then blames.
class Replanner {
public:
    /// `party` must outlive it.
    Replanner(PartyState& party, Random random) : party_(party), random_(random) {}

    /// Tries to lower one cost term. Other terms may rise for it.
    std::optional<sat::LocalPlan> improve(const sat::LocalPlan& plan, bool may_move_shared,
                                          Turn& turn);

    /// A plan that keeps to `changes`.
    std::optional<sat::LocalPlan> accommodate(const sat::LocalPlan& plan,
                                              const SharedValues& changes, Turn& turn);

private:
    std::optional<sat::LocalPlan> search(const sat::LocalPlan& plan, sat::Bounds needs,
                                         bool may_move_shared, Turn& turn);
    sat::Bounds wishes_beside(const sat::LocalPlan& plan, sat::Bounds& needs, bool may_move_shared);
    bool release(const sat::LocalPlan& plan, const sat::SatEngine& engine, sat::Bounds& wishes);

    PartyState& party_;
    Random random_;
};

} // namespace discsp::joint
