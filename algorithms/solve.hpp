#pragma once

#include "algorithms/answer.hpp"
#include "algorithms/execute.hpp"
#include "algorithms/solve_options.hpp"

namespace discsp {

/// Runs the agents, and checks what they found. Throws `InputError`.
Answer solve(const Problem& problem, const SolveOptions& options, Runtime& runtime);

} // namespace discsp
