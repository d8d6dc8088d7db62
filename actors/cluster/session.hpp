#pragma once

#include "actors/cluster/protocol.hpp"
#include "problems/support/errors.hpp"

namespace discsp {

struct SessionOptions {
    /// Whether the run's contacts are addresses of nodes, to connect to directly. If not, the
    /// middleman routes letters over whatever connections there are.
    bool calls_peers = false;
    Warn warn = [](const std::string& /*warning*/) {};
};

/// Starts an actor, on a thread of its own, that hosts one station of a run for `link`. It ends
/// when that or `node` does.
caf::actor spawn_session(caf::actor_system& system, const NodeHandle& node, const LinkActor& link,
                         const SessionOptions& options);

} // namespace discsp
