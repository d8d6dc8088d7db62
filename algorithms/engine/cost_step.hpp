#pragma once

#include "algorithms/agent/outbox.hpp"
#include "algorithms/engine/team_problem.hpp"

namespace discsp {

/// The size of a party's costs: the median of what they change by, if at all, when one variable
/// takes a neighbouring value. It is from samples. Nothing if none changed.
std::optional<double> usual_cost_step(const TeamProblem& problem, Random& random, Turn& turn);

} // namespace discsp
