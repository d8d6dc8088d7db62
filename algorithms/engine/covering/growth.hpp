#pragma once

#include "algorithms/engine/covering/local_space.hpp"

namespace discsp {

/// Widens a box that lies in `space` along `slots`, until no further value fits. Every tuple keeps
/// its weight in each constraint. It stops early if the checks get too dear.
///
/// The variables take turns, and reach twice as far in each round. That gives a box like a square
/// where one variable after another would give a line, and still tests each value once.
///
/// But first each of `spared`, among them, takes all that fits if it then lacks only a few values.
/// Under `x != y`, a square would leave the next agents half of the domain, and soon too little.
void grow(Box& box, std::span<const Slot> slots, std::span<const Slot> spared,
          const LocalSpace& space, Turn& turn);

} // namespace discsp
