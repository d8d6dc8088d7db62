#pragma once

#include "algorithms/solve/backend/answer.hpp"
#include "algorithms/solve/backend/execute.hpp"
#include "algorithms/solve/backend/solve_options.hpp"

namespace discsp {

/// Runs the agents, and checks what they found. Throws `InputError`.
Answer solve(const Problem& problem, const SolveOptions& options, Runtime& runtime);

} // namespace discsp
