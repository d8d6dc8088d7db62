#pragma once

#include "algorithms/agent/algorithm.hpp"
#include "algorithms/protocols/synchronous/cpa_token.hpp"

namespace discsp {

/// Synchronous backtracking. The agent that holds the current partial assignment adds a value that
/// suits it and passes it on. With no such value left, it hands it back to the agent before.
/// Sound and complete.
///
/// From Zivan and Meisels, "Synchronous vs Asynchronous search on DisCSPs", Figure 4. The runtime
/// detects the end, so there is no `stop` message.
class SbtAgent {
public:
    struct Backtrack {
        /// It could not be extended, which makes it a nogood.
        Nogood cpa;

        static constexpr std::string_view name = "backtrack";
        static constexpr std::tuple fields{field("assignments", &Backtrack::cpa)};
    };

    using Messages = MessageList<Cpa, Backtrack>;

    SbtAgent(AgentSetup setup, Random random);

    void receive(AgentId from, Cpa message);
    void receive(AgentId from, Backtrack message);
    void act(Outbox<Messages>& out);

private:
    void backtrack(Outbox<Messages>& out);

    CpaToken token_;
};

struct Sbt {
    using Agent = SbtAgent;
    static Algorithm describe();
};

} // namespace discsp
