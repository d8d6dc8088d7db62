#pragma once

#include "algorithms/solve/solve.hpp"

#include <map>

namespace discsp::test {

/// Checks by enumeration each core, cut and bound of a run in which a party is one agent, and that
/// its messages name only variables that two parties know.
class JointAudit {
public:
    /// `problem` must outlive it.
    explicit JointAudit(const Problem& problem);

    void inspect(const SentMessage& message, const Roster& roster);
    void inspect(const Standing& standing);

    /// Nothing if there is no solution.
    [[nodiscard]] std::optional<Cost> optimum() const { return optimum_; }

    /// Empty if nothing was wrong.
    [[nodiscard]] const std::string& fault() const { return fault_; }

    /// How many claims of each kind it has checked.
    std::map<std::string, std::size_t> claims;

private:
    struct Case {
        Solution solution;
        /// Of each party's costs.
        IdVector<AgentId, Weight> weights;
        Weight total = 0;
    };

    void check_names(const SentMessage& message, const Roster& roster);
    void check_core(const SentMessage& core, const Roster& roster);
    void check_bid(const SentMessage& bid, const SentMessage& offer, const Roster& roster);

    const Problem& problem_;
    std::vector<Case> cases_;
    std::optional<Cost> optimum_;
    IdVector<VariableId, bool> is_shared_;
    /// The last that each agent was sent.
    std::map<AgentId, SentMessage> offers_;
    std::string fault_;
};

} // namespace discsp::test
