#pragma once

#include "apps/benchmark/trials.hpp"

#include <cstdint>

namespace discsp::benchmark {

enum class Scheduling : std::uint8_t { sharing, stealing };

struct Traffic {
    std::size_t actors;
    std::size_t in_flight;
    /// Raised to the next multiple of `in_flight`.
    std::size_t messages;
};

/// The size of each message, which is that of ABT's `ok?` with its sender and clocks.
std::size_t bare_message_bytes();

/// What CAF alone can carry on one thread: typed actors that do nothing but `send` each message on,
/// to all the others in turn. Starting and stopping them is not timed.
Reading run_bare_caf(Traffic traffic, Scheduling scheduling);

} // namespace discsp::benchmark
