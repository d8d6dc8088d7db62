#pragma once

#include "problems/model/problem.hpp"

#include <functional>
#include <string>
#include <vector>

namespace discsp::test {

/// Reads `bytes` as if they were the file `name`.
Problem read(const std::string& bytes, const std::string& name = "p.yaml", std::size_t colours = 0,
             std::vector<std::string>* warnings = nullptr);

/// A problem on x, y and z, each from 0 to 2, with these lines under `constraints`, from line 5.
std::string xyz(const std::string& constraints);

/// The message of the `InputError` that `action` throws, or "no error".
std::string error_of(const std::function<void()>& action);

/// Calls `visit` on every assignment.
void for_each_assignment(const Problem& problem, const std::function<void(const Solution&)>& visit);

/// Every valid assignment, by brute force.
std::vector<Solution> all_solutions(const Problem& problem);

/// A small problem of hard constraints, with all that a file may hold: no variables or several to
/// an agent, one-value domains, any arity, private constraints, `forall`, constants.
std::string random_problem_file(std::uint64_t seed);

/// Makes CTest report the running test as skipped.
void skip(const std::string& why);

} // namespace discsp::test
