#pragma once

#include "algorithms/core/limits.hpp"
#include "algorithms/core/settings.hpp"
#include "problems/local/network.hpp"

/// How an algorithm for one variable to an agent takes an agent with several. These are methods 2
/// and 1 of Yokoo and Hirayama, "Algorithms for Distributed Constraint Satisfaction: A Review",
/// section 6.1.
namespace discsp {

/// The setting `local`.
Setting local_setting();

/// False for an algorithm without the setting.
bool lists_local_solutions(const Settings& settings);

/// Throws `InputError` if so.
void refuse_local_solutions_in_private(const Settings& settings);

/// Makes one agent of each owner that has several, with the solutions of the constraints among them
/// as its values. Throws `InputError` if there are too many, `ConstraintFault` or `Stopped`.
Network with_local_solutions(const Network& network, const Problem& problem, const Limits& limits);

} // namespace discsp
