#pragma once

#include "problems/local/local_problem.hpp"

namespace discsp::schedule {

using Time = std::int64_t;

/// A variable's value plus a constant, or the constant alone.
struct Moment {
    std::optional<Slot> slot;
    Time offset = 0;
};

/// What constraints say about times.
struct Relations {
    struct Order {
        Moment earlier;
        Moment later;
    };

    struct Task {
        Moment start;
        Time duration;
        std::int64_t demand;

        bool operator<(const Task& other) const {
            return std::tie(start.slot, start.offset, duration, demand) <
                   std::tie(other.start.slot, other.start.offset, other.duration, other.demand);
        }
    };

    struct Resource {
        std::vector<Task> tasks;
        std::int64_t capacity;
    };

    /// The first is no later than the second, and both have a variable.
    std::vector<Order> precedences;
    /// The two are equal.
    std::vector<Order> coincidences;
    std::vector<Resource> resources;

    /// Throws `Unencodable` if it says anything else.
    void add(const LocalConstraint& constraint);

    /// Where several tasks exclude each other in pairs, gives them one resource instead.
    void merge_disjunctions();
};

} // namespace discsp::schedule
