#pragma once

#include "algorithms/solve/solve.hpp"

#include <functional>
#include <string>

namespace discsp::test {

/// One way of running a problem, and the flags that ask `discsp solve` for it.
struct TestBackend {
    std::function<Answer(const Problem&, const SolveOptions&)> solve;
    std::string flags;
    bool is_private = false;
    /// Only then does a trace show each message after those that caused it.
    bool is_one_process = true;
};

/// `DISCSP_PROBLEMS`, or else 300, divided by `share`.
std::uint64_t problem_count(std::uint64_t share = 1);

/// Whether it is among `DISCSP_ALGORITHMS`, which are separated by commas, if that is set.
bool is_wanted(const Algorithm& algorithm);

SolveOptions draw_options(const Algorithm& algorithm, std::uint64_t seed, bool is_default);

/// Compares optima, relaxed optima and explanations on one seed's problems with brute force.
void check_other_questions(std::uint64_t seed, const TestBackend& backend);

/// The same for the optimum of costs from 1e-12 to 1e18.
void check_magnitudes(std::uint64_t seed, const TestBackend& backend);

/// Runs every registered algorithm on `count` seeded problems, once with its defaults and once
/// with other settings, and compares each answer and each nogood with brute force.
void check_conformance(std::uint64_t count,
                       const std::function<TestBackend(std::uint64_t)>& backend_for);

} // namespace discsp::test
