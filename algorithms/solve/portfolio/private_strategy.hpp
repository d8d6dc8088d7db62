#pragma once

#include "algorithms/solve/backend/privacy.hpp"
#include "algorithms/solve/portfolio/strategy.hpp"

namespace discsp::automatic {

/// The strategy of a private run, in which each cycle waits for `delay`. It has only the stages
/// that `privacy` allows, and those that reveal more wait for the others. Throws `InputError` if
/// none is allowed.
Strategy private_strategy_for(const Shape& shape, const ObjectiveScale& objective_scale,
                              Steps delay, const Privacy& privacy);

} // namespace discsp::automatic
