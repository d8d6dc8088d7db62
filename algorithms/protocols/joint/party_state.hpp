#pragma once

#include "algorithms/engine/sat/sat_engine.hpp"

#include <optional>

namespace discsp::joint {

/// What an agent with an engine knows, whichever protocol it follows.
class PartyState {
public:
    explicit PartyState(const Team& team);
    PartyState(const PartyState&) = delete;
    PartyState& operator=(const PartyState&) = delete;

    [[nodiscard]] const TeamProblem& problem() const { return problem_; }

    /// The parties stand in the order of their hosts' ids.
    [[nodiscard]] std::size_t parties() const { return hosts_.size(); }
    [[nodiscard]] std::size_t place() const { return place_; }
    [[nodiscard]] AgentId host_at(std::size_t place) const { return hosts_[place % parties()]; }
    [[nodiscard]] std::span<const AgentId> hosts() const { return hosts_; }
    [[nodiscard]] std::size_t place_of_owner(AgentId variable) const;

    /// It is built when it is first needed, since that is work.
    sat::SatEngine& engine(Turn& turn) {
        return engine_ ? *engine_ : engine_.emplace(problem_, turn);
    }

    /// Makes these the team's values.
    void choose(const sat::LocalPlan& plan, Turn& turn) const;

private:
    TeamProblem problem_;
    std::shared_ptr<const RunContext> context_;
    std::vector<AgentId> hosts_;
    std::size_t place_;
    std::optional<sat::SatEngine> engine_;
};

/// The values of shared variables.
using SharedValues = std::map<AgentId, Value>;

SharedValues values_in(const PartialAssignment& assignments);
PartialAssignment assignments_of(const SharedValues& values);

} // namespace discsp::joint
