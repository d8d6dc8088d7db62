#include "actors/station/agent_pool.hpp"

#include "actors/wire/codec.hpp"

#include <utility>

namespace discsp {

Crew::Crew(caf::actor_system& system, Terms terms)
    : terms_(std::move(terms)),
      pacer_(std::make_shared<Pacer>(system, rules(), *this, count_seats(), seating().stations)) {}

Snapshot Crew::snapshot() {
    Snapshot snapshot;
    if (!seating().seats.empty() && !rules().hides_checks &&
        !rules().algorithm->minimises.empty()) {
        gather_values(snapshot.values);
        gather_findings(findings_);
        snapshot.findings = findings_;
    }
    return snapshot;
}

StationReport Crew::dismiss() {
    StationReport report{
        pacer_->ending(), {}, pacer_->tally(), pacer_->failure(), std::move(findings_)};
    gather_values(report.values);
    gather_findings(report.findings);
    end_actors(report.traffic);
    return report;
}

void Crew::note_step(const Tally& tally, const Turn::Record& record, Shift& shift) {
    shift.has_news = shift.has_news || (rules().is_reported && tally.improves_on(shift.tally));
    shift.tally.add(tally);
    shift.effort_since_look += record.effort;
    if (record.verdict) {
        pacer_->halt(ending_of(*record.verdict));
    }
}

void Crew::trace(const SentMessage& message) {
    const std::scoped_lock lock(trace_mutex_);
    rules().on_message(message);
}

std::string& Crew::open_letter(AgentId to, AgentId from, Stamp stamp, Shift& shift) const {
    shift.has_news = true;
    std::string& letters = shift.letters[seating().seats[to].station];
    wire::Writer writer(letters);
    writer.put(to);
    writer.put(from);
    writer.put(Stamp{rules().hides_checks ? 0 : stamp.checks, stamp.cycle, stamp.chain});
    return letters;
}

} // namespace discsp
