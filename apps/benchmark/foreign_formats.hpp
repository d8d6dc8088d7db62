#pragma once

#include "problems/model/problem.hpp"

/// Generated problems as other solvers read them. Each variable must be an agent of its own.
namespace discsp::benchmark {

/// Our YAML with the list of agents that pyDCOP needs. Constraints must be tables.
std::string for_pydcop(Problem problem);

/// XCSP 2.1 with FRODO's agents, and each value as its place in the domain. Costs must be finite.
std::string for_frodo(const Problem& problem);

/// DIMACS CNF in the direct encoding: a literal for each value, and a clause for each domain and
/// each forbidden tuple. Constraints must be hard.
std::string for_sat_solver(const Problem& problem);

} // namespace discsp::benchmark
