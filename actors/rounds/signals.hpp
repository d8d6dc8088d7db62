#pragma once

#include "actors/wire/reports.hpp"

#include <caf/allowed_unsafe_message_type.hpp>
#include <caf/typed_actor.hpp>

/// The CAF messages within one process. None of them crosses a network as it is.
namespace discsp {

/// From the round scheduler to its station: no agent is at work.
struct Rest {};

/// From outside to a station.
struct Delivery {
    StationId from;
    Envelope envelope;
};
struct Wake {};

struct Finish {};

using StationHandle = caf::typed_actor<caf::reacts_to<Rest>, caf::reacts_to<Delivery>,
                                       caf::reacts_to<Wake>, caf::reacts_to<Finish>>;

} // namespace discsp

CAF_ALLOW_UNSAFE_MESSAGE_TYPE(discsp::Rest)
CAF_ALLOW_UNSAFE_MESSAGE_TYPE(discsp::Wake)
CAF_ALLOW_UNSAFE_MESSAGE_TYPE(discsp::Finish)
CAF_ALLOW_UNSAFE_MESSAGE_TYPE(discsp::Delivery)
