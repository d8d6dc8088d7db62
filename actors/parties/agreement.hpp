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
Tariff agreed_tariff(const Declarations& declarations, Relaxation relaxation);

std::optional<Cost> least_upper_bound(const Declarations& declarations);

/// Orders the parties' agents, and tells each party where its own stand. The order in which the
/// parties came does not matter. Throws `InputError`, naming both sides, if they disagree.
IdVector<StationId, frame::Casting> cast_parties(const Declarations& declarations, Rules rules,
                                                 const Tariff& tariff, const Goal& goal);

} // namespace discsp
