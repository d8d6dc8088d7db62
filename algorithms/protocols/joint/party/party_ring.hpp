#pragma once

#include "algorithms/engine/team_problem.hpp"

#include <span>

namespace discsp::joint {

/// The parties of a run, in the order of their hosts' ids, as one of them sees it.
class PartyRing {
public:
    explicit PartyRing(const Team& team);

    [[nodiscard]] std::size_t parties() const { return hosts_.size(); }
    [[nodiscard]] std::size_t place() const { return place_; }
    [[nodiscard]] AgentId host_at(std::size_t place) const { return hosts_[place % parties()]; }
    [[nodiscard]] std::span<const AgentId> hosts() const { return hosts_; }
    [[nodiscard]] std::size_t place_of_owner(AgentId variable) const;

    [[nodiscard]] const Goal& goal() const { return context_->goal; }
    [[nodiscard]] const Visibility& visibility() const { return context_->visibility; }

private:
    std::shared_ptr<const RunContext> context_;
    std::vector<AgentId> hosts_;
    std::size_t place_;
};

/// Makes these the team's values, as its part of a whole plan of that weight.
void choose_plan(const TeamProblem& problem, const SlotValues& values, Weight total,
                 const Goal& goal, Turn& turn);

} // namespace discsp::joint
