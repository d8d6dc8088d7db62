#include "algorithms/protocols/mas/signed_order.hpp"

#include <utility>

namespace discsp {

AgentId SignedOrder::agent_at(Position position) const {
    return id_at<AgentId>(positions_.empty() ? first_ + position : agents()[position]);
}

AgentSet SignedOrder::agents_from(Position first) const {
    AgentSet agents(positions_.empty() ? first_ + first : 0,
                    positions_.empty() ? first_ + count_ : 0);
    for (std::size_t place = 0; place < positions_.size(); ++place) {
        if (positions_[place] >= first) {
            agents.append({first_ + place, first_ + place + 1});
        }
    }
    return agents;
}

Numbers SignedOrder::agents() const {
    Numbers agents(count_);
    for (std::size_t agent = first_; agent < first_ + count_; ++agent) {
        agents[position(id_at<AgentId>(agent))] = agent;
    }
    return agents;
}

void SignedOrder::propose(AgentId proposer, const Numbers& agents) {
    signature_.resize(position(proposer) + 1);
    ++signature_.back();
    arrange(agents);
}

bool SignedOrder::adopt(const Numbers& agents, Numbers signature) {
    if (signature <= signature_) {
        return false;
    }
    arrange(agents);
    signature_ = std::move(signature);
    return true;
}

void SignedOrder::arrange(const Numbers& agents) {
    std::vector<Position> positions(count_, count_);
    for (Position position = 0; position < count_; ++position) {
        const std::size_t place = agents.size() == count_ ? agents[position] - first_ : count_;
        if (place >= count_ || std::exchange(positions[place], position) != count_) {
            throw ProtocolError("an order does not list each agent once");
        }
    }
    positions_ = std::move(positions);
}

} // namespace discsp
