#pragma once

#include "actors/station/round_scheduler.hpp"
#include "actors/wire/reports.hpp"
#include "algorithms/runtime/driver.hpp"

#include <memory>
#include <mutex>
#include <span>

namespace discsp {

/// The agents' actors at one station, seen without their algorithm.
class Crew : public Pacer::Agents {
public:
    struct Terms {
        Rules rules;
        Seating seating;
        StationId here;
        /// How many agents are seated here.
        std::size_t agents;
    };

    Crew(caf::actor_system& system, Terms terms);

    /// An empty crew of the right type for the rules' algorithm.
    static std::shared_ptr<Crew> create(caf::actor_system& system, const Terms& terms);

    /// Spawns an actor for each setup, unless a limit is reached first. Each wants a first turn.
    virtual void spawn(caf::actor_system& system, std::span<AgentSetup> setups) = 0;

    /// Validates the letters of an envelope, and sends each as the typed message that it was.
    /// This and the next two may be called only while the pacer is at rest.
    virtual void hand_out(StationId from, std::string_view letters) = 0;

    /// Empty but for an optimiser on a node.
    Snapshot snapshot();

    /// Ends the actors.
    StationReport dismiss();

    [[nodiscard]] const Rules& rules() const { return terms_.rules; }
    [[nodiscard]] const Seating& seating() const { return terms_.seating; }
    [[nodiscard]] Pacer& pacer() { return *pacer_; }

protected:
    virtual void gather_findings(Findings& findings) = 0;
    virtual void gather_values(std::vector<Assignment>& values) = 0;
    virtual void end_actors(Traffic& traffic) = 0;

    [[nodiscard]] StationId here() const { return terms_.here; }
    [[nodiscard]] bool is_here(AgentId agent) const {
        return seating().stations == 1 || seating().seats[agent].station == here();
    }
    [[nodiscard]] std::size_t count_seats() const {
        return std::max(terms_.agents, seating().seats.size());
    }

    void note_step(const Tally& tally, const Turn::Record& record, Shift& shift);
    void trace(const SentMessage& message);

    /// Writes the head of a letter for another station. Its content must follow in what this gives.
    std::string& open_letter(AgentId to, AgentId from, Stamp stamp, Shift& shift) const;

private:
    Terms terms_;
    std::shared_ptr<Pacer> pacer_;
    std::mutex trace_mutex_;
    Findings findings_;
};

} // namespace discsp
