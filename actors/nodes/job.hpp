#pragma once

#include "actors/wire/frames.hpp"

#include <exception>

/// What a node does with a job, however it schedules its agents.
namespace discsp {

struct UnpackedJob {
    RunOptions run_options;
    std::vector<AgentSetup> setups;
};

/// Empties the shipment. Throws `wire::Malformed`.
UnpackedJob unpack(frame::Job& job);

/// What the broker is told of an error in its run.
Frame frame_of(const std::exception& error);

} // namespace discsp
