#pragma once

#include "algorithms/agent/algorithm.hpp"
#include "algorithms/protocols/joint/joint_options.hpp"
#include "algorithms/protocols/joint/party/messages.hpp"

#include <memory>

namespace discsp {

/// A whole party as one agent, with all its constraints in engines. It takes part in the searches
/// by cores, chains and prices, as far as its protocol has them, and may coordinate the last two.
class PartyAgent {
public:
    using Messages = joint::Messages;
    using Options = joint::JointOptions;

    PartyAgent(const Team& team, const Options& options, Random random);
    PartyAgent(PartyAgent&& other) noexcept;
    ~PartyAgent();

    template <Message M>
    void receive(AgentId from, M message) {
        take(from, std::move(message));
    }

    void act(Outbox<Messages>& out);

    [[nodiscard]] std::size_t stored_nogoods() const;

private:
    void take(AgentId from, Messages::Any message);

    class Roles;
    std::unique_ptr<Roles> roles_;
};

struct Cores {
    using Agent = PartyAgent;
    static Algorithm describe();
};

struct Chains {
    using Agent = PartyAgent;
    static Algorithm describe();
};

struct Prices {
    using Agent = PartyAgent;
    static Algorithm describe();
};

struct ExplainByPrices {
    using Agent = PartyAgent;
    static Algorithm describe();
};

} // namespace discsp
