#pragma once

#include "algorithms/core/message.hpp"
#include "algorithms/core/range_set.hpp"

namespace discsp {

/// A place in the order of agents. The agent at 0 has the last word.
using Position = std::size_t;

/// The order of the agents, which each may change for those after it (Silaghi, Sam-Haroud and
/// Faltings, "ABT with Asynchronous Reordering").
///
/// Its signature holds a counter for each position. A new order keeps the counters before its
/// proposer's, raises that one, and drops the rest. So the greater signature follows a later
/// proposal of an earlier agent, and everyone ends up with the same order.
class SignedOrder {
public:
    /// The agents from `first` on, by their ids.
    SignedOrder(AgentId first, std::size_t count) : first_(index_of(first)), count_(count) {}

    [[nodiscard]] Position position(AgentId agent) const {
        const std::size_t place = index_of(agent) - first_;
        return positions_.empty() ? place : positions_[place];
    }

    [[nodiscard]] AgentId agent_at(Position position) const;
    [[nodiscard]] AgentSet agents_from(Position first) const;
    [[nodiscard]] Numbers agents() const;
    [[nodiscard]] const Numbers& signature() const { return signature_; }

    /// `agents` must differ from the present order only after `proposer`.
    void propose(AgentId proposer, const Numbers& agents);

    /// Gives whether it was stronger. Throws `ProtocolError` if it is no order of these agents.
    bool adopt(const Numbers& agents, Numbers signature);

private:
    void arrange(const Numbers& agents);

    std::size_t first_;
    std::size_t count_;
    /// Empty until the first change, so that a fixed order takes no room.
    std::vector<Position> positions_;
    Numbers signature_;
};

} // namespace discsp
