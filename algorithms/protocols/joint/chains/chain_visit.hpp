#pragma once

#include "algorithms/protocols/joint/chains/chain_style.hpp"
#include "algorithms/protocols/joint/party/party_state.hpp"

#include <set>

namespace discsp::joint {

/// What a party remembers of one chain.
struct ChainMemory {
    /// What its plan becomes if the chain wins.
    std::optional<engine::LocalPlan> plan;
    /// The variables whose values in the chain are its own decisions.
    std::set<Slot> decided = {};
    /// Bounds that the holder of a coupling has set on its variables.
    std::map<Slot, engine::Range> quotas = {};
    /// Its decisions that others could not keep to.
    std::vector<Condition> overruled = {};
    std::set<Slot> once_displaced = {};
};

/// One party's answer to a chain that has reached it.
///
/// The party keeps to what the others have decided, and may move its own variables and any others
/// that it claims. It may also *displace* variables that it knows only from couplings, which their
/// owners must then decide anew. Only if all that fails does it overrule a decision.
class ChainVisit {
public:
    /// All must outlive it.
    ChainVisit(PartyState& party, Chain& chain, ChainMemory& memory, Random& random);

    /// Updates the chain and the memory. False if the chain has failed.
    bool answer(Turn& turn);

private:
    enum class Freedom : std::uint8_t { usual, displace_any, overrule };

    void announce_initial_values();
    void read_changes();
    void read_displaced();
    void take_last_bid();
    [[nodiscard]] bool leads() const { return chain_.kind == Chain::improve && chain_.step == 0; }
    [[nodiscard]] bool is_rebuilding() const { return chain_.kind != Chain::improve; }
    [[nodiscard]] bool may_overrule() const {
        return style_.may_overrule ||
               (is_rebuilding() && (chain_.limit == infinite || party_.engines().is_scheduling() ||
                                    !party_.cost_step));
    }
    /// Whether it is an amount that ties this party's plan to another's, and no common resource.
    [[nodiscard]] bool is_delivery(Slot slot) const {
        return party_.has_dependants(slot) && !party_.is_coupled(slot);
    }
    [[nodiscard]] bool is_imposed(Slot slot) const;
    [[nodiscard]] bool is_undecided(Slot slot) const;
    [[nodiscard]] bool must_keep(Slot slot, Freedom freedom) const;
    double change_cost_of(Slot slot);
    std::optional<engine::LocalPlan> replan(Turn& turn);
    engine::Question question_with(Freedom freedom);
    void limit_shared(engine::Question& question, Freedom freedom);
    std::vector<Slot> draw_displaceable(std::size_t count, engine::Question& question);
    void add_prices(engine::Question& question);
    void add_demand(engine::Question& question) const;
    void force_move(engine::Question& question);
    [[nodiscard]] Value latest_to_refuse(const engine::LocalPlan& plan) const;
    void record(engine::LocalPlan plan);

    PartyState& party_;
    const TeamProblem& problem_;
    Chain& chain_;
    ChainMemory& memory_;
    Random& random_;
    ChainStyle style_;
    double cost_step_;
    SharedValues changes_;
    SharedValues displaced_;
    /// The party's plan, or else its initial values, with the chain's values put in.
    SlotValues start_;
    bool is_touched_ = false;
    bool must_replan_ = false;
};

} // namespace discsp::joint
