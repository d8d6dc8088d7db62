#pragma once

#include "actors/cluster/session.hpp"

namespace discsp {

/// Starts the actor that opens a session for each run, up to `most_runs` at a time.
NodeHandle spawn_node(caf::actor_system& system, std::size_t most_runs,
                      const SessionOptions& options);

} // namespace discsp
