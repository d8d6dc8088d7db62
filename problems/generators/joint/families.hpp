#pragma once

#include "problems/model/problem.hpp"

#include <cstddef>
#include <cstdint>

/// Joint plans: a few parties, each with a large problem of its own, and costs to minimise.
/// A `size` of 1 is small, 2 usual and 3 large, and any other throws `InputError`. The same seed
/// gives the same problem on every machine.
namespace discsp::joint_family {

/// A problem, and the solution that it was built round. That is seldom a cheap one.
struct Instance {
    Problem problem;
    Solution planted;
};

/// Wards roster their own nurses, and share a pool of others.
Instance rosters(std::size_t size, std::uint64_t seed);

/// Depots charge their vans, under hourly limits that only the grid knows.
Instance charging(std::size_t size, std::uint64_t seed);

/// Firms schedule their tasks and crews, and share a crane and two test rigs.
Instance projects(std::size_t size, std::uint64_t seed);

/// Teams agree on meetings, and each alone knows its people's calendars.
Instance meetings(std::size_t size, std::uint64_t seed);

/// A chain of firms agrees on deliveries, and each plans its own production and stock.
Instance supply(std::size_t size, std::uint64_t seed);

/// Train operators fix an hourly timetable, with connections at the junctions that they share.
Instance railways(std::size_t size, std::uint64_t seed);

/// Firms place and size their services, a few of which call those of other firms.
Instance hosting(std::size_t size, std::uint64_t seed);

} // namespace discsp::joint_family
