#pragma once

#include "actors/rounds/round_scheduler.hpp"
#include "actors/wire/reports.hpp"
#include "algorithms/runtime/driver.hpp"

#include <memory>
#include <mutex>
#include <span>

namespace discsp {

/// The agents' actors at one station, seen without their algorithm.
class AgentPool : public RoundScheduler::Agents {
public:
    struct Terms {
        RunOptions run_options;
        Placement placement;
        StationId here;
        /// How many agents are seated here.
        std::size_t agents;
    };

    AgentPool(caf::actor_system& system, Terms terms);

    /// An empty pool of the right type for the run's algorithm.
    static std::shared_ptr<AgentPool> create(caf::actor_system& system, const Terms& terms);

    /// Spawns an actor for each setup, unless a limit is reached first. Each wants a first turn.
    virtual void spawn(caf::actor_system& system, std::span<AgentSetup> setups) = 0;

    /// Validates the letters of an envelope, and sends each as the typed message that it was.
    /// This and the next two may be called only while the round scheduler is at rest.
    virtual void hand_out(StationId from, std::string_view letters) = 0;

    /// Empty but for an optimiser on a node.
    Snapshot snapshot();

    /// Ends the actors.
    StationReport dismiss();

    [[nodiscard]] const RunOptions& run_options() const { return terms_.run_options; }
    [[nodiscard]] const Placement& placement() const { return terms_.placement; }
    [[nodiscard]] RoundScheduler& scheduler() { return *scheduler_; }

protected:
    virtual void gather_findings(Findings& findings) = 0;
    virtual void gather_values(std::vector<Assignment>& values) = 0;
    virtual void end_actors(Traffic& traffic) = 0;

    [[nodiscard]] StationId here() const { return terms_.here; }
    [[nodiscard]] bool is_here(AgentId agent) const {
        return placement().stations == 1 || placement().seats[agent].station == here();
    }
    [[nodiscard]] std::size_t count_seats() const {
        return std::max(terms_.agents, placement().seats.size());
    }

    void note_step(const Tally& tally, const Turn::Record& record, WorkerState& worker);
    void trace(const SentMessage& message);

    /// Writes the head of a letter for another station. Its content must follow in what this gives.
    std::string& open_letter(AgentId to, AgentId from, Stamp stamp, WorkerState& worker) const;

private:
    Terms terms_;
    std::shared_ptr<RoundScheduler> scheduler_;
    std::mutex trace_mutex_;
    Findings findings_;
};

} // namespace discsp
