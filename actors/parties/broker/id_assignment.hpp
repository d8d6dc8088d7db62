#pragma once

#include "actors/parties/broker/joint_outline.hpp"
#include "algorithms/solve/backend/backend.hpp"

#include <functional>

namespace discsp {

/// Orders the selected agents for `search`, and tells each party where its own stand. The order in
/// which the parties came does not matter. `outline` is called only if the algorithm has a use for
/// one. Throws `InputError`, naming both sides, if the parties disagree.
IdVector<StationId, frame::IdAssignment>
assign_ids(const Directory& directory, const Selection& selection,
           const std::function<const JointOutline&()>& outline, const Search& search);

} // namespace discsp
