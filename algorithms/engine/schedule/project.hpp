#pragma once

#include "algorithms/engine/schedule/dependants.hpp"
#include "algorithms/engine/schedule/relations.hpp"

/// A party's constraints as a resource-constrained project.
namespace discsp::schedule {

/// Variables that lie a fixed time apart, such as the start and the end of a task, are one
/// activity.
enum class ActivityId : std::uint32_t {};

struct Activity {
    /// A successor is at least `lag` after its predecessor. A negative lag limits how long after
    /// the successor the predecessor may be.
    struct Link {
        ActivityId other;
        Time lag;
    };

    struct Use {
        std::size_t resource;
        /// From the activity's own time.
        Time delay;
        Time duration;
        std::int64_t demand;
    };

    struct Member {
        Slot slot;
        /// The activity's time at which the variable has its first value.
        Time origin;
        /// For each value, from the constraints on this variable alone. It may be empty.
        std::vector<Weight> weights = {};
    };

    std::vector<Member> members;
    std::vector<Link> predecessors;
    std::vector<Link> successors;
    std::vector<Use> uses;
    /// Whether it is in a cost on several variables.
    bool has_joint_cost = false;
};

struct Project {
    /// Predecessors come first, but for links that close a cycle. None of those has a positive lag.
    IdVector<ActivityId, Activity> activities;
    /// For each resource, what is free at each time from `first_time` on.
    std::vector<std::vector<std::int64_t>> capacities;
    Time first_time = 0;
    std::vector<const LocalConstraint*> joint_costs;
    /// Each has an activity with no constraint, and its weights are with its source.
    std::vector<Dependant> dependants;
};

/// Nothing unless each hard constraint is on one variable or a dependant, or a least time between
/// two, or a resource with fixed durations and demands. `problem` must outlive it.
std::optional<Project> project_in(const TeamProblem& problem, Turn& turn);

} // namespace discsp::schedule
