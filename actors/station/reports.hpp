#pragma once

#include "algorithms/run/run.hpp"

#include <cstdint>
#include <exception>
#include <vector>

/// What a station tells the broker. A station is the part of a run that one process hosts.
namespace discsp {

enum class StationId : std::uint32_t {};

/// How many envelopes of letters a station has sent to each station, and opened from each.
struct ChannelCounts {
    IdVector<StationId, std::uint64_t> sent;
    IdVector<StationId, std::uint64_t> opened;
};

struct StationStatus {
    /// No letter or turn is outstanding here, and no agent wants a turn.
    bool is_idle = false;
    /// Anything but `quiescent` means that the station has halted, and why.
    Ending ending = Ending::quiescent;
    ChannelCounts counts;
    Tally tally;
};

/// The last word of a station, once its agents are gone.
struct StationReport {
    Ending ending = Ending::quiescent;
    std::vector<Assignment> values;
    Tally tally;
    /// What an agent threw, if one did.
    std::exception_ptr failure;
};

} // namespace discsp
