#pragma once

#include <caf/atom.hpp>
#include <caf/typed_actor.hpp>

/// What a freely scheduled agent hears besides its letters.
namespace discsp {

using TurnAtom = caf::atom_constant<caf::atom("turn")>;
/// From the reader of a letter between stations to its sender.
using ReadAtom = caf::atom_constant<caf::atom("read")>;
using FinishAtom = caf::atom_constant<caf::atom("finish")>;

/// The agent of any algorithm.
using Signalled = caf::typed_actor<caf::reacts_to<TurnAtom>, caf::reacts_to<FinishAtom>>;

} // namespace discsp
