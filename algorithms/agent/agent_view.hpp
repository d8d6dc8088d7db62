#pragma once

#include "algorithms/core/message.hpp"
#include "algorithms/core/nogood.hpp"
#include "problems/local/local_problem.hpp"

#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace discsp {

[[noreturn]] void refuse_stranger();

/// Throws `ProtocolError` if the sender of a message was not found among the links.
inline Slot sender_slot(std::optional<Slot> found) {
    if (!found) {
        refuse_stranger();
    }
    return *found;
}

/// The papers' `agent_view`: the agents that one agent is linked with, and the last value that it
/// heard from each. `own_slot` holds whichever of its own values it is trying out.
class AgentView {
public:
    explicit AgentView(IdVector<Slot, AgentId> agents);

    [[nodiscard]] AgentId self() const { return agents_[own_slot]; }
    [[nodiscard]] AgentId agent(Slot slot) const { return agents_[slot]; }
    [[nodiscard]] std::span<const AgentId> others() const { return std::span(agents_).subspan(1); }
    [[nodiscard]] IdRange<Slot> slots() const { return agents_.ids(); }
    [[nodiscard]] const SlotValues& values() const { return values_; }

    Value& operator[](Slot slot) { return values_[slot]; }

    [[nodiscard]] std::optional<Slot> find(AgentId agent) const {
        const Slot slot = index_[position_of(agent)].slot;
        return slot == vacant ? std::nullopt : std::optional(slot);
    }

    /// The slot of an agent that the protocol says is linked.
    [[nodiscard]] Slot slot(AgentId agent) const { return sender_slot(find(agent)); }

    /// Links a new agent, whose value is not yet known.
    Slot add(AgentId agent);

    /// The current values of `slots`, as a nogood.
    [[nodiscard]] Nogood nogood_of(std::span<const Slot> slots) const;

private:
    static constexpr Slot vacant{~std::uint32_t{0}};

    struct Entry {
        AgentId agent{};
        Slot slot = vacant;
    };

    /// Where `agent` is in the index, or would go. Every message and every member of a nogood is
    /// looked up, so this is an open-addressed table, at most half full.
    [[nodiscard]] std::size_t position_of(AgentId agent) const {
        const std::size_t mask = index_.size() - 1;
        std::size_t at = index_of(agent) * 0x9e3779b97f4a7c15U >> 32U & mask;
        while (index_[at].slot != vacant && index_[at].agent != agent) {
            at = (at + 1) & mask;
        }
        return at;
    }

    void rebuild_index();

    IdVector<Slot, AgentId> agents_;
    SlotValues values_;
    std::vector<Entry> index_;
};

/// A set of slots other than the agent's own: the agents to blame for a dead end.
class Culprits {
public:
    /// It is in the innermost loop, where a branch on membership would often be mispredicted.
    void add(Slot slot) {
        if (index_of(slot) >= is_member_.size()) {
            make_room_for(slot);
        }
        members_[count_] = slot;
        count_ += 1U - std::exchange(is_member_[slot], 1);
    }

    void clear() {
        for (const Slot slot : slots()) {
            is_member_[slot] = 0;
        }
        count_ = 0;
    }

    [[nodiscard]] std::span<const Slot> slots() const { return std::span(members_).first(count_); }

private:
    void make_room_for(Slot slot);

    /// `own_slot` counts as a member, so that it is never added.
    IdVector<Slot, std::uint32_t> is_member_;
    /// The first `count_` are, and there is room for one more.
    std::vector<Slot> members_;
    std::size_t count_ = 0;
};

} // namespace discsp
