#pragma once

#include "algorithms/engine/choice/engines.hpp"
#include "algorithms/protocols/joint/party/messages.hpp"
#include "algorithms/protocols/joint/party/party_ring.hpp"

#include <optional>

namespace discsp::joint {

/// What an agent with engines knows, whichever protocol it follows.
class PartyState : public PartyRing {
public:
    PartyState(const Team& team, Random random);
    PartyState(const PartyState&) = delete;
    PartyState& operator=(const PartyState&) = delete;

    [[nodiscard]] const TeamProblem& problem() const { return problem_; }
    [[nodiscard]] Engines& engines() { return engines_; }
    [[nodiscard]] std::optional<Slot> slot_of(AgentId variable) const;

    /// Whether the party owns a variable, or has costs or unshared variables that hang on it.
    [[nodiscard]] bool claims(Slot slot) const { return is_claimed_[slot]; }

    /// Whether it is a hard constraint on shared variables alone, which the party does not all
    /// claim. A limit on a common resource is one.
    [[nodiscard]] bool is_coupling(const LocalConstraint& constraint) const;

    /// Whether a variable is in such a constraint.
    [[nodiscard]] bool is_coupled(Slot slot) const { return is_coupled_[slot]; }

    /// Whether it is in a constraint with an unshared variable.
    [[nodiscard]] bool has_dependants(Slot slot) const { return has_dependants_[slot]; }

    void choose(const engine::LocalPlan& plan, Weight total, Turn& turn) const {
        choose_plan(problem_, plan.values, total, goal(), turn);
    }

    /// Adds to `demand`.
    void note(const Bid& bid);

    /// The usual step of its costs, if it has any.
    std::optional<double> cost_step;
    /// What the others would gain or lose by its shared variables, as far as it has been told.
    engine::SlotAmounts prices;
    /// Where the owners would have the next new plan start from.
    std::map<AgentId, Value> suggestion;
    /// The latest whole plan that it has bid. It may break the couplings that are priced.
    SlotValues last_bid;
    /// For the coordinator: how much of each value of a variable the bids have taken so far.
    std::map<Slot, std::map<Value, double>> demand;

private:
    void classify_variables();

    TeamProblem problem_;
    Engines engines_;
    IdVector<Slot, bool> is_claimed_;
    IdVector<Slot, bool> is_coupled_;
    IdVector<Slot, bool> has_dependants_;
};

/// The values of shared variables.
using SharedValues = std::map<AgentId, Value>;

SharedValues values_in(const PartialAssignment& assignments);
PartialAssignment assignments_of(const SharedValues& values);

/// Of the parties that have costs, or else 1.
double mean_cost_step(std::span<const Stake> stakes);

/// What a message says of the work that a turn has done since its effort was `before`.
std::uint64_t work_since(std::uint64_t before, const Turn& turn);

} // namespace discsp::joint
