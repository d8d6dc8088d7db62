#pragma once

#include "actors/station/reports.hpp"
#include "actors/station/signals.hpp"

#include <caf/actor.hpp>

#include <span>

namespace discsp {

/// Spawns an actor for each of `setups`, and a station that runs them in rounds.
///
/// The station sends `broker` a `StationStatus` when it falls idle or halts, and at intervals.
/// After `Finish` it dismisses its agents, sends a `StationReport` and quits.
StationHandle start_station(caf::actor_system& system, Rules rules, std::span<AgentSetup> setups,
                            caf::actor broker);

} // namespace discsp
