#pragma once

#include "algorithms/agent/algorithm.hpp"
#include "algorithms/protocols/synchronous/cpa_token.hpp"

#include <boost/container/flat_map.hpp>

#include <vector>

namespace discsp {

/// Synchronous conflict-based backjumping: synchronous backtracking that keeps an explanation for
/// each value it eliminates. At a dead end they unite into a conflict set, and the CPA jumps back
/// to the last agent in that. A value stays eliminated while new CPAs agree with its explanation.
/// Sound and complete, in polynomial space.
///
/// From Zivan and Meisels, "Synchronous vs Asynchronous search on DisCSPs", section 4.2. With
/// `checking=backmarking` it is the synchronous baseline of Yokoo, Durfee, Ishida and Kuwabara,
/// "Distributed Constraint Satisfaction for Formalizing Distributed Problem Solving".
class SynCbjAgent {
public:
    struct Backjump {
        Nogood conflict_set;
        /// As far as the receiver.
        PartialAssignment cpa;

        static constexpr std::string_view name = "backjump";
        static constexpr std::tuple fields{field("nogood", &Backjump::conflict_set),
                                           field("assignments", &Backjump::cpa)};
    };

    using Messages = MessageList<Cpa, Backjump>;

    struct Options {
        Checking checking;

        static Options from(const Settings& settings);
    };

    SynCbjAgent(AgentSetup setup, const Options& options, Random random);

    void receive(AgentId from, Cpa message);
    void receive(AgentId from, Backjump message);
    void act(Outbox<Messages>& out);

    [[nodiscard]] std::size_t stored_nogoods() const { return explanations_.size(); }

private:
    /// Values of earlier agents that rule out one of this agent's.
    struct Explanation {
        std::vector<Assignment> assignments;
        /// Whether it came from a conflict set, not from a constraint.
        bool is_learnt = false;
    };

    bool is_eliminated(Value value, Turn& turn);
    void blame(const Explanation& explanation);
    void backjump(Outbox<Messages>& out);

    CpaToken token_;
    boost::container::flat_map<Value, Explanation> explanations_;
    /// The agents in the explanations of the values tried for this CPA, with repeats.
    std::vector<AgentId> culprits_;
};

struct SynCbj {
    using Agent = SynCbjAgent;
    static Algorithm describe();
};

} // namespace discsp
