#pragma once

#include "problems/model/problem.hpp"

#include <vector>

namespace discsp {

/// One problem for each agent, with what it knows: its variables, its constraints, and the
/// foreign variables in those. A shared hard constraint goes to every owner of one of its
/// variables. A shared cost goes to the first alone, so that it counts once.
std::vector<Problem> split(const Problem& whole);

} // namespace discsp
