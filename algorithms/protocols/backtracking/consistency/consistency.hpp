#pragma once

#include "algorithms/agent/agent_view.hpp"
#include "algorithms/agent/algorithm.hpp"
#include "algorithms/protocols/backtracking/consistency/resolver.hpp"
#include "algorithms/protocols/backtracking/messages.hpp"

#include <set>
#include <vector>

namespace discsp {

/// Distributed consistency. An agent removes each of its values that some constraint leaves without
/// a support, and tells its neighbours, until nothing changes. For k above 2 it also sends the
/// nogoods shorter than k that hyper-resolution gives to the agents in them.
///
/// From Yokoo and Hirayama, "Algorithms for Distributed Constraint Satisfaction: A Review", 5.4.
class ConsistencyAgent {
public:
    struct Removed {
        /// Positions in the sender's domain.
        Numbers values;

        static constexpr std::string_view name = "removed";
        static constexpr std::tuple fields{field("values", &Removed::values)};
    };

    using Messages = MessageList<Removed, NogoodMessage>;

    /// A constraint on three or more variables waits until it has no more tuples than this.
    static constexpr std::size_t most_tuples = 1'000'000;

    struct Options {
        std::uint64_t k;

        static Options from(const Settings& settings);
    };

    ConsistencyAgent(AgentSetup setup, const Options& options, Random random);

    void receive(AgentId from, const Removed& message);
    void receive(AgentId from, NogoodMessage message);
    void act(Outbox<Messages>& out);

private:
    template <class Test>
    void shrink(Slot slot, const Test& is_lost);
    template <class Test>
    void remove_if(const Test& is_lost, std::optional<std::uint64_t> label);
    [[nodiscard]] bool is_within_reach(const LocalConstraint& constraint) const;
    void revise(const LocalConstraint& constraint, Turn& turn);
    void learn_from(const LocalConstraint& constraint, Turn& turn);
    void resolve(Outbox<Messages>& out);

    /// Calls `visit` with the view set to each remaining tuple of the others, until it gives true.
    template <class Visit>
    bool any_tuple(std::span<const Slot> scope, Turn& turn, const Visit& visit);

    std::size_t k_;
    AgentView agent_view_;
    std::vector<LocalConstraint> constraints_;
    /// The values that remain, in ascending order.
    IdVector<Slot, std::vector<Value>> domains_;
    IdVector<Slot, std::vector<std::size_t>> constraints_on_;
    std::set<std::size_t> to_revise_;
    std::vector<Removal> unannounced_;

    Resolver resolver_;
    bool has_learnt_constraints_ = false;
    bool must_resolve_ = true;
};

struct Consistency {
    using Agent = ConsistencyAgent;
    static Algorithm describe();
};

} // namespace discsp
