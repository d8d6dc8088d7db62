#pragma once

#include "actors/parties/broker/directory.hpp"

namespace discsp {

/// Throws `wire::Malformed` unless the declaration makes sense by itself.
void check_declaration(const frame::Declaration& declaration);

/// Throws `InputError` if their objectives disagree.
Objective agreed_objective(const Declarations& declarations);

std::optional<Cost> least_upper_bound(const Declarations& declarations);

} // namespace discsp
