#pragma once

#include "algorithms/agent/algorithm.hpp"
#include "algorithms/engine/constraint_checker.hpp"
#include "algorithms/protocols/forward/stamped_cpa.hpp"

#include <map>

namespace discsp {

/// Nogood-based forward checking on a pseudo-tree. A CPA goes down each branch, so subtrees search
/// at the same time. Whoever extends it also shows it to the descendants that it constrains. One
/// that is left without a value sends a nogood straight to the lowest agent to blame. An agent
/// keeps at most one nogood for each value. Sound and complete.
///
/// From Wahbi, Ezzahir, Bessiere and Bouyakhf, "Nogood-Based Asynchronous Forward Checking
/// Algorithms". Here constraints have any arity, forward checking stops at the first value that
/// survives, and a solution is detected by quiescence, so no `accept` goes up the tree.
class AfcTreeAgent {
public:
    struct Cpa {
        PartialAssignment assignments;
        Numbers counters;

        static constexpr std::string_view name = "cpa";
        static constexpr std::tuple fields{field("assignments", &Cpa::assignments),
                                           field("counters", &Cpa::counters)};
    };

    struct Backtrack {
        Nogood nogood;

        static constexpr std::string_view name = "nogood";
        static constexpr std::tuple fields{field("nogood", &Backtrack::nogood)};
    };

    using Messages = MessageList<Cpa, Backtrack>;

    AfcTreeAgent(AgentSetup setup, Random random);

    void receive(AgentId from, Cpa message);
    void receive(AgentId from, Backtrack message);
    void act(Outbox<Messages>& out);

    [[nodiscard]] std::size_t stored_nogoods() const { return nogoods_.size(); }

private:
    [[nodiscard]] bool holds(const Nogood& conditions) const;
    /// The first constraint that rules `value` out, among those with agents down to `lowest`.
    const LocalConstraint* conflict_of(Value value, std::optional<AgentId> lowest, Turn& turn);
    void assign(Value value, Outbox<Messages>& out);
    void backtrack(Outbox<Messages>& out);

    std::uint32_t domain_size_;
    std::optional<AgentId> parent_;
    /// Its children, and the other descendants that it shares a constraint with.
    std::vector<AgentId> audience_;
    AgentView agent_view_;
    ConstraintChecker checker_;

    StampedCpa cpa_;
    /// The assignments of the CPA that rule out a value.
    std::map<Value, Nogood> nogoods_;
    /// In the order that starts at `first_value_`, this many values are ruled out.
    std::uint32_t ruled_out_ = 0;
    Value first_value_;
    /// The last that it took. It stands while `is_assigned_`.
    Value value_;
    bool is_assigned_ = false;
    std::uint64_t counter_ = 0;
    /// Who was sent a nogood. There is nothing to do until it, or one above it, moves.
    std::optional<AgentId> blamed_;
};

struct AfcTree {
    using Agent = AfcTreeAgent;
    static Algorithm describe();
};

} // namespace discsp
