#include "actors/station/termination_detector.hpp"

#include <algorithm>

namespace discsp {

TerminationDetector::TerminationDetector(std::size_t stations, std::size_t agents)
    : statuses_(stations) {
    outcome_.values.resize(agents, no_value);
}

void TerminationDetector::note(StationId station, StationStatus status) {
    outcome_.ending = std::max(outcome_.ending, status.ending);
    for (const auto& [agent, value] : status.snapshot.values) {
        outcome_.values[agent] = value;
    }
    outcome_.findings.add({.incumbent = std::move(status.snapshot.findings.incumbent)});
    statuses_[station] = std::move(status);
}

bool TerminationDetector::is_over() const {
    if (outcome_.ending != Ending::quiescent) {
        return true;
    }
    if (!std::ranges::all_of(statuses_, &StationStatus::is_idle)) {
        return false;
    }
    for (const StationId from : statuses_.ids()) {
        for (const StationId to : statuses_.ids()) {
            if (statuses_[from].counts.sent[to] != statuses_[to].counts.opened[from]) {
                return false;
            }
        }
    }
    return true;
}

Tally TerminationDetector::tally() const {
    Tally total;
    for (const StationStatus& status : statuses_) {
        total.add(status.tally);
    }
    return total;
}

void TerminationDetector::collect(StationId station, StationReport report) {
    statuses_[station].tally = report.tally;
    outcome_.ending = std::max(outcome_.ending, report.ending);
    for (const auto& [agent, value] : report.values) {
        outcome_.values[agent] = value;
    }
    outcome_.findings.add(std::move(report.findings));
    outcome_.traffic.add(std::move(report.traffic));
    if (!failure_) {
        failure_ = std::move(report.failure);
    }
}

Outcome TerminationDetector::outcome() const {
    if (failure_) {
        std::rethrow_exception(failure_);
    }
    Outcome result = outcome_;
    result.tally = tally();
    return result;
}

} // namespace discsp
