#pragma once

#include <caf/allowed_unsafe_message_type.hpp>
#include <caf/typed_actor.hpp>
#include <discsp/discsp.hpp>

#include <stop_token>

CAF_ALLOW_UNSAFE_MESSAGE_TYPE(discsp::Progress)
CAF_ALLOW_UNSAFE_MESSAGE_TYPE(discsp::Result)

/// Solving inside a program's own CAF actor system.
namespace discsp {

/// An actor of the same process that hears how a solve goes.
using Listener = caf::typed_actor<caf::reacts_to<Progress>, caf::reacts_to<Result>>;

/// Returns at once. The agents run on `system`'s scheduler, which may have any settings, and take
/// turns with its other actors. `listener` gets `Progress` about ten times a second, and then
/// exactly one `Result`.
///
/// To cancel, call `request_stop()` on what this returns. The end of the listener cancels too.
std::stop_source start(caf::actor_system& system, const Model& model, const Options& options,
                       const Listener& listener);

} // namespace discsp
