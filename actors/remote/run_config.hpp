#pragma once

#include "actors/wire/frames.hpp"
#include "algorithms/runtime/run.hpp"

namespace discsp {

/// The charter of a new run, with a fresh token. Its `station` is still to be set.
frame::Charter draw_up_charter(const Rules& rules, IdVector<StationId, frame::Contact> contacts,
                               Seating seating);

/// Validates a charter that has arrived, and gives the rules in it.
Rules rules_in(const frame::Charter& charter);

/// Throws the error that `failure` carries, after `prefix`.
[[noreturn]] void raise(const frame::Failure& failure, const std::string& prefix = "");

} // namespace discsp
