#pragma once

#include "algorithms/agent/algorithm.hpp"
#include "algorithms/protocols/joint/messages.hpp"

#include <memory>

namespace discsp {

/// A whole party as one agent, with all its constraints in an engine. It finds a first plan with
/// the others by a `CoreSearch`, and if there are costs, better ones by a `ChainSearch`.
class PartyAgent {
public:
    using Messages = joint::Messages;

    struct Options {
        /// Nothing for no end.
        std::optional<std::uint64_t> patience;

        static Options from(const Settings& settings);
    };

    PartyAgent(const Team& team, const Options& options, Random random);
    PartyAgent(PartyAgent&& other) noexcept;
    ~PartyAgent();

    void receive(AgentId from, const joint::Proposal& message);
    void receive(AgentId from, joint::CoreMessage message);
    void receive(AgentId from, const joint::Hint& message);
    void receive(AgentId from, joint::Retry message);
    void receive(AgentId from, joint::Chain message);
    void receive(AgentId from, const joint::Ruling& message);

    void act(Outbox<Messages>& out);

    [[nodiscard]] std::size_t stored_nogoods() const;

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

struct Cores {
    using Agent = PartyAgent;
    static Algorithm describe();
};

struct Chains {
    using Agent = PartyAgent;
    static Algorithm describe();
};

} // namespace discsp
