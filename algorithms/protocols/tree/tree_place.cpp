#include "algorithms/protocols/tree/tree_place.hpp"

#include "problems/support/sorted.hpp"

#include <algorithm>
#include <utility>

namespace discsp {

TreePlace::TreePlace(AgentSetup setup)
    : agents_(setup.problem.agents), sizes_(slot_sizes_of(setup.problem)),
      parent_(setup.briefing.parent), children_(std::move(setup.briefing.children)),
      enforced_(std::move(setup.problem.constraints)), heard_(children_.size()),
      unheard_(children_.size()) {
    std::ranges::sort(children_);
    for (const AgentId other : setup.problem.neighbours()) {
        if (other > self() && !std::ranges::binary_search(children_, other)) {
            pseudo_children_.push_back(other);
        }
    }
    std::erase_if(enforced_, [&](const LocalConstraint& constraint) {
        return std::ranges::any_of(constraint.scope(),
                                   [&](Slot slot) { return agents_[slot] > self(); });
    });
}

std::size_t TreePlace::child_index(AgentId agent) const {
    const auto found = std::ranges::lower_bound(children_, agent);
    if (found == children_.end() || *found != agent) {
        throw ProtocolError("a message that only a child sends came from another agent");
    }
    return static_cast<std::size_t>(found - children_.begin());
}

std::size_t TreePlace::hear(AgentId from, const Numbers& agents, const Numbers& sizes) {
    const std::size_t child = child_index(from);
    if (is_settled_ || heard_[child] || agents.size() != sizes.size()) {
        throw ProtocolError("a separator came twice, or without its sizes");
    }
    std::vector<Member>& members = heard_[child].emplace();
    for (std::size_t at = 0; at < agents.size(); ++at) {
        if (agents[at] > index_of(self()) || (at > 0 && agents[at - 1] >= agents[at]) ||
            sizes[at] == 0 || sizes[at] >= index_of(no_value)) {
            throw ProtocolError("a separator is not a list of ancestors");
        }
        members.push_back({id_at<AgentId>(agents[at]), static_cast<std::uint32_t>(sizes[at])});
    }
    --unheard_;
    return child;
}

bool TreePlace::settle() {
    if (is_settled_ || unheard_ > 0) {
        return false;
    }
    std::vector<Member> members;
    for (const Slot known : agents_.ids()) {
        if (agents_[known] <= self()) {
            members.push_back({agents_[known], sizes_[known]});
        }
    }
    for (const auto& heard : heard_) {
        members.insert(members.end(), heard->begin(), heard->end());
    }
    sort_and_drop_repeats(members, &Member::agent);
    members.pop_back(); // itself
    if (!members.empty() && members.back().agent > parent_) {
        throw ProtocolError("a separator holds an agent that is no ancestor");
    }

    const IdVector<Slot, AgentId> neighbours = std::exchange(agents_, {self()});
    sizes_.resize(1);
    for (const Member& member : members) {
        separator_.push_back(agents_.add(member.agent));
        sizes_.add(member.size);
    }
    is_settled_ = true;
    for (const auto& heard : std::exchange(heard_, {})) {
        std::vector<Slot>& slots = child_separators_.emplace_back();
        for (const Member& member : *heard) {
            if (sizes_[slots.emplace_back(slot(index_of(member.agent)))] != member.size) {
                throw ProtocolError("two separators disagree on the size of a domain");
            }
        }
    }
    for (LocalConstraint& each : enforced_) {
        LocalConstraint::Scope scope;
        for (const Slot old : each.scope()) {
            scope.push_back(slot(index_of(neighbours[old])));
        }
        each = each.over(std::move(scope));
    }
    return true;
}

Slot TreePlace::slot(std::uint64_t agent) const {
    if (is_settled_ && agent == index_of(self())) {
        return own_slot;
    }
    const auto found =
        std::ranges::lower_bound(agents_.begin() + 1, agents_.end(), agent, {}, index_of<AgentId>);
    if (!is_settled_ || found == agents_.end() || index_of(*found) != agent) {
        throw ProtocolError("a message names an agent outside the separator");
    }
    return id_at<Slot>(static_cast<std::size_t>(found - agents_.begin()));
}

Numbers TreePlace::agents_of(std::span<const Slot> slots) const {
    Numbers agents(slots.size());
    std::ranges::transform(slots, agents.begin(), [&](Slot at) { return index_of(agents_[at]); });
    return agents;
}

Numbers TreePlace::sizes_of(std::span<const Slot> slots) const {
    Numbers sizes(slots.size());
    std::ranges::transform(slots, sizes.begin(), [&](Slot at) { return sizes_[at]; });
    return sizes;
}

std::vector<Slot> TreePlace::slots_of(const Numbers& agents) const {
    std::vector<Slot> slots(agents.size());
    std::ranges::transform(agents, slots.begin(), [&](std::uint64_t each) { return slot(each); });
    return slots;
}

PartialAssignment TreePlace::context_of(std::span<const Slot> slots,
                                        const SlotValues& values) const {
    PartialAssignment context;
    context.reserve(slots.size());
    for (const Slot at : slots) {
        context.push_back({agents_[at], values[at]});
    }
    return context;
}

void TreePlace::expect_context(const PartialAssignment& context,
                               std::span<const Slot> slots) const {
    const auto fits = [&](const Assignment& assignment, Slot at) {
        return assignment.agent == agents_[at] && index_of(assignment.value) < sizes_[at];
    };
    if (!is_settled_ || !std::ranges::equal(context, slots, fits)) {
        throw ProtocolError("a context does not fit its separator");
    }
}

} // namespace discsp
