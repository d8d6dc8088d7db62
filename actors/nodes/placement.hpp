#pragma once

#include "actors/wire/seating.hpp"
#include "algorithms/run/run.hpp"

namespace discsp {

/// Shares a run's agents out evenly among `stations`, with few links between them. All virtual
/// agents of one owner stay together.
Seating place(const Run& run, std::size_t stations);

} // namespace discsp
