#pragma once

#include "actors/net/socket.hpp"

#include <caf/actor.hpp>
#include <discsp/actor.hpp>

#include <string>
#include <vector>

/// How a broker and its nodes talk through CAF's middleman. All types are CAF's own, so a host's
/// actor system need not know any of ours.
///
/// The broker has a *link* actor for each node, and asks the node to open a *session* actor for it.
/// The two exchange the frames of any run as bytes. Besides, the session sends the handles of its
/// agents before its first `Ready`, and is sent those of the others before `Connect`.
namespace discsp {

using Handles = std::vector<caf::actor>;

using Correspondent = caf::typed_actor<caf::reacts_to<std::string>, caf::reacts_to<Handles>>;

/// It is first told of its session.
using LinkActor = Correspondent::extend<caf::reacts_to<caf::open_atom, caf::actor>,
                                        caf::reacts_to<caf::tick_atom>>;

/// Whether an actor has ended, or the connection to its host has.
template <class Handle>
bool is_down(const Handle& actor) {
    return actor->getf(caf::abstract_actor::is_terminated_flag);
}

/// Connects to a published node, with TLS if the system has that, and waits for its answer. Throws
/// `NetworkError`, also if it speaks another version.
NodeHandle connect_to(caf::actor_system& system, const Address& address);

} // namespace discsp
