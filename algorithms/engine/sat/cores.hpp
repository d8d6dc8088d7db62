#pragma once

#include "algorithms/engine/sat/sat_engine.hpp"

namespace discsp::sat {

struct Refutation {
    std::vector<Bounds> cores;
    /// The assumptions without one variable of each core.
    Bounds rest;
};

/// After the engine has refuted `assumptions`, which are on variables: its core, and any others
/// that come cheaply. Each is made shorter and looser as far as `most_calls` of the engine allow,
/// so that it rules out more. Later assumptions are the first to be left out.
Refutation refutation_of(SatEngine& engine, Bounds assumptions, int most_calls, Turn& turn);

} // namespace discsp::sat
