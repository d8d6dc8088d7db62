#include "problems/generators/generators.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/transcript.hpp"

#include <catch2/catch.hpp>

namespace discsp::test {

TEST_CASE("the simulator counts as the papers do") {
    // y checks once at the start and twice on hearing x. z checks once, then once on hearing y's
    // first value, and three times on hearing its second.
    const Problem chain = read(R"(
domains: {d: [0, 1, 2]}
variables: {x: &v {domain: d, initial_value: 0}, y: *v, z: {domain: d, initial_value: 1}}
constraints: {a: {require: x < y}, b: {require: y < z}})");
    const SolveOptions options = options_for("abt", {{"order", "file"}});
    const Metrics cycles = simulate(chain, options).metrics;
    CHECK(cycles.tally.messages == 3);
    CHECK(cycles.tally.checks == 8);
    CHECK(cycles.tally.concurrent_checks == 6);
    CHECK(cycles.cycles.value() == 3);
    CHECK(simulate(chain, options, "fixed:100").metrics.simulated_time.value() == 205);
}

TEST_CASE("without delays simulated time is the concurrent checks") {
    for (const char* const algorithm : {"abt", "awc", "dba"}) {
        const Metrics metrics =
            simulate(generate_queens(8), options_for(algorithm), "fixed:0").metrics;
        CHECK(metrics.simulated_time.value() == metrics.tally.concurrent_checks);
        CHECK(metrics.tally.concurrent_checks < metrics.tally.checks);
    }
}

TEST_CASE("a seed repeats a simulated run exactly") {
    const Problem problem = generate_queens(8);
    SolveOptions options = options_for("awc");
    const Transcript first = transcribe(problem, options, "uniform:0..50");
    CHECK(transcribe(problem, options, "uniform:0..50").lines == first.lines);
    ++options.seed;
    CHECK(transcribe(problem, options, "uniform:0..50").lines != first.lines);
}

TEST_CASE("an agent with long work pauses, and resumes where it was") {
    const Problem problem =
        read("domains: {d: [1 .. 1000]}\nconstraints: {c: {require: x == 1000}}\n"
             "variables: {x: {domain: d, initial_value: 1}}");
    for (const char* const algorithm : {"abt", "awc", "dba"}) {
        SolveOptions options = options_for(algorithm);
        const Metrics whole = simulate(problem, options).metrics;
        options.turn_budget = 100;
        const Metrics paused = simulate(problem, options).metrics;
        CHECK(whole.cycles.value() == 1);
        CHECK(paused.cycles.value() >= 10);
        CHECK(paused.tally.checks == whole.tally.checks);
    }
}

} // namespace discsp::test
