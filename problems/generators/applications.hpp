#pragma once

#include "problems/model/problem.hpp"

#include <cstddef>
#include <cstdint>

/// The applications that the papers describe. Most give their agents several variables.
/// The promises in `generators.hpp` hold for these too.
namespace discsp {

/// Each agent has a board of queens. The first queens of all boards make up one more.
Problem generate_hierarchical_queens(std::size_t size);

struct BeliefShape {
    std::size_t agents;
    /// The rest are for each agent.
    std::size_t data;
    std::size_t shared;
    std::size_t run_options;
};

/// Agents label data IN or OUT by their own rules, and agree on shared data. It has a solution.
Problem generate_truth_maintenance(const BeliefShape& shape, std::uint64_t seed);

struct ChannelShape {
    std::size_t regions;
    std::size_t goals;
    /// Across each border.
    std::size_t links;
    /// The channels that one link carries.
    std::size_t capacity;
};

/// Regions in a ring each choose a plan fragment for every goal, and the fragments must join up.
Problem generate_channels(const ChannelShape& shape, std::uint64_t seed);

struct TimetableShape {
    std::size_t departments;
    /// These two are for each department.
    std::size_t nurses;
    std::size_t assignments;
    std::size_t districts;
};

/// A week of shifts in each department, tied together by shared transport. It has a solution.
Problem generate_timetable(const TimetableShape& shape, std::uint64_t seed);

struct MeetingShape {
    std::size_t people;
    std::size_t meetings;
    /// Of each meeting.
    std::size_t attendees;
    std::size_t slots;
    /// The share of each person's spare slots that is already taken.
    double busy;
};

/// People with private diaries agree on the times of their meetings. It has a solution.
Problem generate_meetings(const MeetingShape& shape, std::uint64_t seed);

struct ScheduleShape {
    std::size_t tasks;
    /// The times at which a task may start.
    std::size_t horizon;
    std::size_t precedences;
    std::size_t distances;
    /// How much of a gap in the planted solution each constraint demands.
    double tightness;
};

/// Each task is an agent, with private constraints on when it starts against others: after them, or
/// far from them, or near them. It has a solution.
Problem generate_schedule(const ScheduleShape& shape, std::uint64_t seed);

} // namespace discsp
