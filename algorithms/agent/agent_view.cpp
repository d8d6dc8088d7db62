#include "algorithms/agent/agent_view.hpp"

#include <algorithm>
#include <bit>

namespace discsp {

void refuse_stranger() {
    throw ProtocolError("a message came from an agent without a link");
}

AgentView::AgentView(IdVector<Slot, AgentId> agents)
    : agents_(std::move(agents)), values_(agents_.size(), no_value) {
    rebuild_index();
}

Slot AgentView::add(AgentId agent) {
    const Slot added = agents_.add(agent);
    values_.add(no_value);
    if (2 * agents_.size() > index_.size()) {
        rebuild_index();
    } else {
        index_[position_of(agent)] = {agent, added};
    }
    return added;
}

Nogood AgentView::nogood_of(std::span<const Slot> slots) const {
    Nogood nogood;
    nogood.reserve(slots.size());
    for (const Slot member : slots) {
        nogood.push_back({agents_[member], values_[member]});
    }
    std::ranges::sort(nogood, {}, &Assignment::agent);
    return nogood;
}

void AgentView::rebuild_index() {
    index_.assign(std::bit_ceil(2 * agents_.size()), Entry());
    for (const Slot each : agents_.ids()) {
        index_[position_of(agents_[each])] = {agents_[each], each};
    }
}

void Culprits::make_room_for(Slot slot) {
    is_member_.resize(index_of(slot) + 1);
    is_member_[own_slot] = 1;
    members_.resize(is_member_.size());
}

} // namespace discsp
