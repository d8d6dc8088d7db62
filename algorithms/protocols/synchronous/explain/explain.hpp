#pragma once

#include "algorithms/agent/algorithm.hpp"
#include "algorithms/protocols/synchronous/cpa_token.hpp"

#include <optional>

namespace discsp {

/// Synchronous backjumping whose nogoods carry the labels of the constraints that they came from.
/// The labels of an empty nogood are a core: constraints that cannot all hold.
///
/// The agents then shrink it by trials. Each searches again with only the core, less one
/// constraint. A solution shows that this one is needed, and an empty nogood gives a smaller core.
/// A synchronous search suits this, since its last agent knows when it has a solution. Sound and
/// complete.
class ExplainAgent {
public:
    struct Backjump {
        Nogood conflict_set;
        Numbers constraints;
        PartialAssignment cpa;

        static constexpr std::string_view name = "backjump";
        static constexpr std::tuple fields{field("nogood", &Backjump::conflict_set),
                                           field("constraints", &Backjump::constraints),
                                           field("assignments", &Backjump::cpa)};
    };

    /// "Search again without `core[needed]`." It goes along the order, ahead of the CPA.
    struct Trial {
        Numbers core;
        /// How many at the front of `core` are known to be needed.
        std::uint64_t needed;

        static constexpr std::string_view name = "trial";
        static constexpr std::tuple fields{field("core", &Trial::core),
                                           field("needed", &Trial::needed)};
    };

    using Messages = MessageList<Cpa, Backjump, Trial>;

    ExplainAgent(AgentSetup setup, Random random);

    void receive(AgentId from, Cpa message);
    void receive(AgentId from, Backjump message);
    void receive(AgentId from, Trial message);
    void act(Outbox<Messages>& out);

private:
    void try_value(Value value, Outbox<Messages>& out);
    void backjump(Outbox<Messages>& out);
    void end_trial(Trial next, Outbox<Messages>& out);
    [[nodiscard]] bool is_last() const;

    AgentSetup setup_;
    Random random_;
    CpaToken token_;
    /// Nothing during the first search, which has every constraint.
    std::optional<Trial> trial_;
    bool must_pass_trial_ = false;
    /// Why the values tried for this CPA failed.
    std::vector<Assignment> culprits_;
    Numbers labels_;
};

struct Explain {
    using Agent = ExplainAgent;
    static Algorithm describe();
};

} // namespace discsp
