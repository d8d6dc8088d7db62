#pragma once

#include "actors/wire/placement.hpp"
#include "algorithms/runtime/run.hpp"

#include <cstdint>
#include <exception>
#include <string>
#include <vector>

/// What a station tells the broker and other stations.
namespace discsp {

/// The letters of one round from one station to another, in the order sent.
struct Envelope {
    /// How many envelopes the sender has opened from the receiver.
    std::uint64_t opened = 0;
    /// If there are none, it only brings `opened`, and is not itself counted.
    std::string letters;

    static constexpr std::tuple fields{field("opened", &Envelope::opened),
                                       field("letters", &Envelope::letters)};
};

/// How many envelopes a station has sent to each station, and opened from each.
struct ChannelCounts {
    IdVector<StationId, std::uint64_t> sent;
    IdVector<StationId, std::uint64_t> opened;

    static constexpr std::tuple fields{field("sent", &ChannelCounts::sent),
                                       field("opened", &ChannelCounts::opened)};
};

/// What an optimiser's agents have come to so far, in case their node is lost.
struct Snapshot {
    std::vector<Assignment> values;
    Findings findings;

    static constexpr std::tuple fields{field("values", &Snapshot::values),
                                       field("findings", &Snapshot::findings)};
};

struct StationStatus {
    /// No letter or turn is outstanding here, and no agent wants a turn.
    bool is_idle = false;
    /// Anything but `quiescent` means that the station has halted, and why.
    Ending ending = Ending::quiescent;
    ChannelCounts counts;
    Tally tally;
    Snapshot snapshot = {};

    static constexpr std::tuple fields{
        field("is_idle", &StationStatus::is_idle), field("ending", &StationStatus::ending),
        field("counts", &StationStatus::counts), field("tally", &StationStatus::tally),
        field("snapshot", &StationStatus::snapshot)};
};

/// The last word of a station, once its agents are gone.
struct StationReport {
    Ending ending = Ending::quiescent;
    std::vector<Assignment> values;
    Tally tally;
    /// What an agent threw, if one did. It stays in its process.
    std::exception_ptr failure;
    Findings findings = {};
    Traffic traffic = {};

    static constexpr std::tuple fields{
        field("ending", &StationReport::ending), field("values", &StationReport::values),
        field("tally", &StationReport::tally), field("findings", &StationReport::findings),
        field("traffic", &StationReport::traffic)};
};

} // namespace discsp
