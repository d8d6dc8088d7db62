#pragma once

#include "algorithms/agent/algorithm.hpp"
#include "algorithms/protocols/backtracking/abt/abt_search.hpp"

namespace discsp {

/// Asynchronous incremental relaxation: ABT whose nogoods carry the least importance of the
/// constraints that they came from. An empty nogood proves that one at least that important must
/// break. So that becomes the threshold, which spreads from agent to agent, and each gives up the
/// constraints and nogoods that are no more important. The rest is kept. Sound and complete.
///
/// From Yokoo and Hirayama, "Algorithms for Distributed Constraint Satisfaction: A Review", 6.2.3.
class IncrementalRelaxationAgent {
public:
    struct GradedNogood {
        /// Not a `Nogood`, since a solution of the relaxed problem may hold it.
        PartialAssignment nogood;
        std::uint64_t importance;

        static constexpr std::string_view name = "nogood";
        static constexpr std::tuple fields{field("nogood", &GradedNogood::nogood),
                                           field("importance", &GradedNogood::importance)};
    };

    struct Threshold {
        std::uint64_t importance;

        static constexpr std::string_view name = "threshold";
        static constexpr std::tuple fields{field("importance", &Threshold::importance)};
    };

    using Messages = MessageList<AbtSearch::Ok, GradedNogood, AddLink, Threshold>;

    IncrementalRelaxationAgent(AgentSetup setup, Random random);

    void receive(AgentId from, AbtSearch::Ok message) { search_.hear_value(from, message.value); }
    void receive(AgentId from, GradedNogood message);
    void receive(AgentId from, AddLink /*message*/) { search_.add_link(from); }
    void receive(AgentId from, Threshold message);
    void act(Outbox<Messages>& out);

    [[nodiscard]] std::size_t stored_nogoods() const { return search_.stored_nogoods(); }

private:
    Goal goal_;
    std::vector<AgentId> neighbours_;
    AbtSearch search_;
    Weight threshold_;
    /// The highest that it has heard of or found, which is in force after its next turn.
    Weight next_threshold_;
};

struct IncrementalRelaxation {
    using Agent = IncrementalRelaxationAgent;
    static Algorithm describe();
};

} // namespace discsp
