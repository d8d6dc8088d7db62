#pragma once

#include "algorithms/agent/algorithm.hpp"
#include "algorithms/protocols/joint/cdcl/messages.hpp"

#include <memory>
#include <optional>

namespace discsp {

namespace cdcl {
class TokenSearch;
} // namespace cdcl

/// Conflict-driven clause learning among whole agents. Each propagates its own constraints, and
/// learns from the conflicts that it finds.
class CdclAgent {
public:
    using Messages = cdcl::Messages;

    CdclAgent(Team team, Random random);
    CdclAgent(CdclAgent&& other) noexcept;
    ~CdclAgent();

    /// Only one message is ever under way.
    template <Message M>
    void receive(AgentId from, M message) {
        cdcl::require(!letter_, "two messages came at once");
        letter_.emplace(from, std::move(message));
    }

    void act(Outbox<Messages>& out);

    [[nodiscard]] std::size_t stored_nogoods() const;

private:
    /// Until the first turn, which encodes their constraints.
    Team team_;
    Random random_;
    std::unique_ptr<cdcl::TokenSearch> search_;
    std::optional<std::pair<AgentId, Messages::Any>> letter_;
};

struct Cdcl {
    using Agent = CdclAgent;
    static Algorithm describe();
};

} // namespace discsp
