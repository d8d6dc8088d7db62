#pragma once

#include "actors/wire/reports.hpp"

namespace discsp {

/// Detects the end of a run from what its stations say, and gathers the outcome. It never searches.
///
/// A run is quiescent when every station's latest status is idle, and on each channel the sender
/// has sent as many envelopes as the receiver has opened. An idle station wakes only by opening an
/// envelope. The first one to wake after its status would have opened one that its sender counted
/// and it did not, so the counts could not agree. This is Mattern's channel counting.
class TerminationDetector {
public:
    TerminationDetector(std::size_t stations, std::size_t agents);

    void note(StationId station, StationStatus status);

    /// A limit was reached outside the stations.
    void halt(Ending why) { outcome_.ending = std::max(outcome_.ending, why); }

    /// Whether some station has halted, or all are quiescent.
    [[nodiscard]] bool is_over() const;

    /// The work so far.
    [[nodiscard]] Tally tally() const;

    void collect(StationId station, StationReport report);

    /// Throws what an agent threw.
    [[nodiscard]] Outcome outcome() const;

private:
    IdVector<StationId, StationStatus> statuses_;
    Outcome outcome_;
    std::exception_ptr failure_;
};

} // namespace discsp
