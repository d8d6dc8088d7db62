#pragma once

#include "actors/wire/placement.hpp"
#include "algorithms/runtime/run.hpp"

namespace discsp {

/// Shares a run's agents out evenly among `stations`, with few links between them. All virtual
/// agents of one owner stay together.
Placement place(const Run& run, std::size_t stations);

} // namespace discsp
