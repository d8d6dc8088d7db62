#pragma once

#include "algorithms/agent/agent.hpp"
#include "algorithms/engine/slot_tuples.hpp"

#include <span>
#include <vector>

namespace discsp {

/// An agent's place in a pseudo-tree, and its separator: the ancestors that it or a descendant
/// shares a constraint with. The broker may overstate the graph, so agents work separators out
/// themselves, from the leaves up. The members then have the slots from 1 on, in ascending order.
class TreePlace {
public:
    explicit TreePlace(AgentSetup setup);

    [[nodiscard]] AgentId self() const { return agents_[own_slot]; }
    [[nodiscard]] std::optional<AgentId> parent() const { return parent_; }
    [[nodiscard]] std::span<const AgentId> children() const { return children_; }
    /// The descendants other than children that it shares a constraint with.
    [[nodiscard]] std::span<const AgentId> pseudo_children() const { return pseudo_children_; }
    [[nodiscard]] const SlotSizes& sizes() const { return sizes_; }

    /// Its position among the children. Like all here that reads a message, throws `ProtocolError`.
    [[nodiscard]] std::size_t child_index(AgentId agent) const;

    /// Takes in a child's separator, and gives the child's position.
    std::size_t hear(AgentId from, const Numbers& agents, const Numbers& sizes);

    /// Whether this call found every child heard, and fixed the slots. All below needs that.
    bool settle();

    [[nodiscard]] std::span<const Slot> separator() const { return separator_; }
    /// In ascending order of agent, so it may end in `own_slot`.
    [[nodiscard]] std::span<const Slot> separator_of(std::size_t child) const {
        return child_separators_[child];
    }

    /// The constraints in which it is lowest, over these slots.
    std::vector<LocalConstraint> take_constraints() { return std::move(enforced_); }

    [[nodiscard]] AgentId agent(Slot slot) const { return agents_[slot]; }
    [[nodiscard]] Slot slot(std::uint64_t agent) const;

    /// Slots as a message names them, and back.
    [[nodiscard]] Numbers agents_of(std::span<const Slot> slots) const;
    [[nodiscard]] Numbers sizes_of(std::span<const Slot> slots) const;
    [[nodiscard]] std::vector<Slot> slots_of(const Numbers& agents) const;
    [[nodiscard]] PartialAssignment context_of(std::span<const Slot> slots,
                                               const SlotValues& values) const;

    /// Throws unless `context` gives a value to each of `slots`, in their order, and to no other.
    void expect_context(const PartialAssignment& context, std::span<const Slot> slots) const;

private:
    struct Member {
        AgentId agent;
        std::uint32_t size;
    };

    IdVector<Slot, AgentId> agents_;
    SlotSizes sizes_;
    std::optional<AgentId> parent_;
    std::vector<AgentId> children_;
    std::vector<AgentId> pseudo_children_;
    std::vector<LocalConstraint> enforced_;

    std::vector<std::optional<std::vector<Member>>> heard_;
    std::size_t unheard_;
    bool is_settled_ = false;
    std::vector<Slot> separator_;
    std::vector<std::vector<Slot>> child_separators_;
};

} // namespace discsp
