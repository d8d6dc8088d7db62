#pragma once

#include "algorithms/agent/agent_view.hpp"
#include "algorithms/agent/algorithm.hpp"

#include <vector>

namespace discsp {

/// Synchronous branch and bound. One path, a partial assignment with its distance, moves along the
/// order of agents. Its holder adds a value that keeps the distance below the bound, or hands it
/// back. Each whole path is a better solution, whose distance is the new bound. Sound and complete.
///
/// From Yokoo and Hirayama, "Algorithms for Distributed Constraint Satisfaction: A Review", section
/// 6.2.2, which minimises the worst agent's count. Here any `Goal::Measure` is minimised, and an
/// agent tries its values in order of the distance that they give.
class SyncBbAgent {
public:
    struct Path {
        PartialAssignment assignments;
        /// One for each host if agents have sums of their own, and else only one.
        Numbers distances;
        std::uint64_t bound;

        static constexpr std::string_view name = "path";
        static constexpr std::tuple fields{field("assignments", &Path::assignments),
                                           field("distances", &Path::distances),
                                           field("bound", &Path::bound)};
    };

    struct Backtrack {
        std::uint64_t bound;

        static constexpr std::string_view name = "backtrack";
        static constexpr std::tuple fields{field("bound", &Backtrack::bound)};
    };

    /// "This is your value in the best solution so far."
    struct Best {
        PartialAssignment assignment;

        static constexpr std::string_view name = "best";
        static constexpr std::tuple fields{field("assignment", &Best::assignment)};
    };

    using Messages = MessageList<Path, Backtrack, Best>;

    SyncBbAgent(AgentSetup setup, Random random);

    void receive(AgentId from, Path message);
    void receive(AgentId from, Backtrack message);
    void receive(AgentId from, const Best& message);
    void act(Outbox<Messages>& out);

private:
    /// A constraint in which this agent is last, and the distances that it counts towards.
    struct HeldConstraint {
        LocalConstraint constraint;
        std::vector<std::size_t> accounts;
    };

    struct Candidate {
        Weight distance;
        Value value;
        Numbers distances;
    };

    void weigh(Value value, Turn& turn);
    void charge(Candidate& candidate, Weight weight, std::span<const std::size_t> accounts) const;
    void extend(Candidate candidate, Outbox<Messages>& out);
    void backtrack(Outbox<Messages>& out);

    Goal goal_;
    std::size_t agents_;
    std::uint32_t domain_size_;
    Value first_value_;
    AgentView agent_view_;
    std::vector<HeldConstraint> enforced_;

    bool holds_path_;
    Path path_;
    std::uint32_t weighed_ = 0;
    /// Once all values are weighed, the next to try is last.
    std::vector<Candidate> candidates_;
    std::optional<Value> new_best_;
};

struct SyncBb {
    using Agent = SyncBbAgent;
    static Algorithm describe();
};

} // namespace discsp
