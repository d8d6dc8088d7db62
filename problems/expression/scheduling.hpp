#pragma once

#include <cstdint>
#include <span>

namespace discsp {

/// It runs from its start until just before its start plus its duration.
struct ScheduledTask {
    std::int64_t start;
    std::int64_t duration;
    std::int64_t demand;
};

/// Whether the demands of the running tasks pass `capacity` at no time. Throws `ArithmeticError`
/// for a negative duration or demand, and for an overflow.
bool fits_capacity(std::span<const ScheduledTask> tasks, std::int64_t capacity);

} // namespace discsp
