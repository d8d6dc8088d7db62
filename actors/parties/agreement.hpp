#pragma once

#include "actors/parties/directory.hpp"
#include "algorithms/runtime/run.hpp"

namespace discsp {

/// Throws `InputError` if the algorithm would take constraints from their holders.
void refuse_if_gathering(const Algorithm& algorithm);

/// Throws `wire::Malformed` unless the declaration makes sense by itself.
void check_declaration(const frame::Declaration& declaration);

/// One scale for the costs of all, as yet without a floor. Throws `InputError` if their objectives
/// disagree.
ObjectiveScale agreed_objective_scale(const Declarations& declarations, Relaxation relaxation);

std::optional<Cost> least_upper_bound(const Declarations& declarations);

/// Orders the parties' agents, and tells each party where its own stand. The order in which the
/// parties came does not matter. Throws `InputError`, naming both sides, if they disagree.
IdVector<StationId, frame::IdAssignment> assign_ids(const Declarations& declarations,
                                                    RunOptions run_options,
                                                    const ObjectiveScale& objective_scale,
                                                    const Goal& goal);

} // namespace discsp
