#pragma once

#include "actors/free/station_state.hpp"

#include <memory>
#include <span>

namespace caf {
class actor;
class actor_system;
} // namespace caf

namespace discsp {

/// The agents that one process hosts in one run, as ordinary actors. It uses only CAF's public
/// interface.
class FreeStation {
public:
    /// Spawns an actor for each of `setups`, unless a limit is reached first.
    FreeStation(caf::actor_system& system, RunOptions run_options, Placement placement,
                StationId here, std::span<AgentSetup> setups, StationState::Outlets outlets);
    ~FreeStation();

    /// For each agent of the run, its actor if that is here.
    [[nodiscard]] std::vector<caf::actor> handles() const;

    /// Takes the `handles` of another station, before the start. Throws `wire::Malformed`.
    void meet(const std::vector<caf::actor>& handles);

    void start();

    /// Stops the agents, and waits until they are gone.
    StationReport finish();

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

} // namespace discsp
