#include "tests/conformance/suite.hpp"
#include "tests/support/shared_rounds.hpp"
#include "tests/support/transcript.hpp"

#include <catch2/catch.hpp>

namespace discsp::test {
namespace {

TestBackend simulator_with(const std::string& delay) {
    return {[delay](const Problem& problem, const SolveOptions& options) {
                return simulate(problem, options, delay);
            },
            "--runtime sim --delay " + delay};
}

} // namespace

TEST_CASE("conformance: the simulator under random delays") {
    const std::vector<std::string> delays{"uniform:0..3", "uniform:0..40", "uniform:10..1000"};
    check_conformance(problem_count(),
                      [&](std::uint64_t seed) { return simulator_with(delays[seed % 3]); });
}

TEST_CASE("conformance: the simulator in cycles and under fixed delays") {
    const std::vector<std::string> delays{"cycle", "fixed:0", "cycle", "fixed:7"};
    check_conformance(problem_count(2),
                      [&](std::uint64_t seed) { return simulator_with(delays[seed % 4]); });
}

TEST_CASE("conformance: actors on 1 and 2 and 8 threads") {
    const std::size_t threads = GENERATE(1U, 2U, 8U);
    SharedRounds actors(threads);
    check_conformance(problem_count(10), [&](std::uint64_t /*seed*/) {
        return TestBackend{[&](const Problem& problem, const SolveOptions& options) {
                               return solve(problem, options, actors);
                           },
                           "--threads " + std::to_string(threads)};
    });
}

TEST_CASE("conformance: freely scheduled actors on 1 and 2 and 8 threads") {
    const std::size_t threads = GENERATE(1U, 2U, 8U);
    ActorRuntime actors(threads, Scheduling::free);
    check_conformance(problem_count(10), [&](std::uint64_t /*seed*/) {
        return TestBackend{[&](const Problem& problem, const SolveOptions& options) {
                               return solve(problem, options, actors);
                           },
                           "--scheduling free --threads " + std::to_string(threads)};
    });
}

} // namespace discsp::test
