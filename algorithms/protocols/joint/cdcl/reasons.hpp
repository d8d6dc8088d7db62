#pragma once

#include "algorithms/engine/cdcl/analysis.hpp"
#include "algorithms/protocols/joint/cdcl/atoms.hpp"

/// How agents tell each other why literals hold. Both functions throw `ProtocolError`.
namespace discsp::cdcl {

/// A reason has only atoms: any other literal in it is replaced by its own reason. The answer also
/// covers the atoms of those reasons that this agent inferred at the same level, since the next
/// question would be about them.
Because explain(const Why& why, const Atoms& atoms, Propagator& propagator);

void read_reasons(const Because& because, const Atoms& atoms, const Trail& trail,
                  Analysis& analysis);

} // namespace discsp::cdcl
