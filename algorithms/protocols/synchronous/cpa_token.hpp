#pragma once

#include "algorithms/agent/agent.hpp"
#include "algorithms/core/sharing_graph.hpp"
#include "algorithms/engine/constraint_checker.hpp"

#include <optional>

namespace discsp {

/// "Extend this current partial assignment." It has a value for every agent before the receiver.
struct Cpa {
    PartialAssignment assignments;

    static constexpr std::string_view name = "cpa";
    static constexpr std::tuple fields{field("assignments", &Cpa::assignments)};
};

/// One agent's place in a synchronous search. A single CPA goes up and down the order of agents,
/// and only the agent that holds it may act. The first agent starts with an empty one.
class CpaToken {
public:
    CpaToken(AgentSetup setup, Checking checking, Random random);

    /// Tells each agent where the order ends.
    static IdVector<AgentId, Briefing> brief(const SharingGraph& graph);

    [[nodiscard]] AgentId self() const { return agent_view_.self(); }
    [[nodiscard]] bool holds_cpa() const { return holds_cpa_; }

    /// The value that the CPA gives to an earlier agent.
    [[nodiscard]] Value value_of(AgentId agent) const { return cpa_[index_of(agent)].value; }

    /// Takes a new CPA, for which every value is untried.
    void take(AgentId from, PartialAssignment cpa);

    /// Takes back a CPA that ends with this agent's value, and removes that.
    void take_back(AgentId from, PartialAssignment cpa);

    /// The hinted or a drawn value comes first, then the others in order.
    std::optional<Value> next_value();

    /// The violated constraint whose other agents are earliest, if there is one.
    const LocalConstraint* first_violated(Value value, Turn& turn);

    /// Sets `result` to what the CPA gives the other agents of `constraint`.
    void others_in(const LocalConstraint& constraint, std::vector<Assignment>& result) const;

    /// Adds `value` and sends the CPA on. At the last agent it is a solution, and all fall silent.
    template <class Messages>
    void pass_on(Value value, Outbox<Messages>& out) {
        out.choose(value);
        cpa_.push_back({self(), value});
        PartialAssignment cpa = release_down_to(self());
        if (cpa.size() < agents_) {
            const auto next = id_at<AgentId>(cpa.size());
            out.send(next, Cpa{std::move(cpa)});
        }
    }

    /// Gives up the CPA, without the agents after `last`.
    PartialAssignment release_down_to(AgentId last);

private:
    void hold(PartialAssignment cpa, std::size_t expected_size);

    std::uint64_t agents_;
    std::uint32_t domain_size_;
    Value first_value_;
    AgentView agent_view_;
    ConstraintChecker checker_;

    bool holds_cpa_;
    PartialAssignment cpa_;
    std::uint32_t tried_ = 0;
};

} // namespace discsp
