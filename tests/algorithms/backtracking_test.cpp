#include "algorithms/protocols/synchronous/syncbj/syncbj.hpp"
#include "problems/generators/generators.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/process.hpp"
#include "tests/support/transcript.hpp"

#include <catch2/catch.hpp>

namespace discsp::test {
namespace {

/// Three variables that each try 0 before 1.
Problem bits(const std::string& constraints) {
    return read("domains: {d: [0, 1]}\n"
                "variables: {x: &v {domain: d, initial_value: 0}, y: *v, z: *v}\nconstraints: " +
                constraints);
}

Transcript in_file_order(const Problem& problem, const std::string& algorithm) {
    return transcribe(problem, options_for(algorithm, {{"order", "file"}}));
}

Problem hard_problem(std::uint64_t seed) {
    return generate_random({8, 5, 0.7, 0.4}, seed);
}

} // namespace

TEST_CASE("SBT steps back one agent at a time, and SynCBJ jumps to the culprit") {
    const Problem problem = bits("{a: {require: x + z > z}}");
    CHECK(in_file_order(problem, "sbt").lines ==
          Words{"1 x>y cpa x=0", "2 y>z cpa x=0 y=0", "3 z>y backtrack x=0 y=0",
                "4 y>z cpa x=0 y=1", "5 z>y backtrack x=0 y=1", "6 y>x backtrack x=0",
                "7 x>y cpa x=1", "8 y>z cpa x=1 y=0"});
    CHECK(in_file_order(problem, "syncbj").lines == Words{"1 x>y cpa x=0", "2 y>z cpa x=0 y=0",
                                                          "3 z>x backjump x=0 x=0", "4 x>y cpa x=1",
                                                          "5 y>z cpa x=1 y=0"});
}

TEST_CASE("SynCBJ keeps a value eliminated while its explanation stands") {
    // y = 0 fails whatever x is, so it is not offered again once x has moved.
    const Problem problem = bits("{a: {require: y + z > z}, b: {require: x >= y}}");
    const Transcript run = in_file_order(problem, "syncbj");
    CHECK(run.with("y>z") == Words{"2 y>z cpa x=0 y=0", "6 y>z cpa x=1 y=1"});
    CHECK(run.answer.status == Status::solved);
}

TEST_CASE("SynCBJ finds the solution that SBT finds, with less work") {
    for (std::uint64_t seed = 1; seed <= 20; ++seed) {
        const Answer stepped = simulate(hard_problem(seed), options_for("sbt"));
        const Answer jumped = simulate(hard_problem(seed), options_for("syncbj"));
        CHECK(jumped.solution == stepped.solution);
        CHECK(jumped.metrics.tally.messages <= stepped.metrics.tally.messages);
        CHECK(jumped.metrics.tally.checks <= stepped.metrics.tally.checks);
        CHECK(jumped.metrics.tally.concurrent_checks == jumped.metrics.tally.checks);
    }
}

TEST_CASE("backmarking saves checks and changes no message") {
    const std::string algorithm = GENERATE("abt", "syncbj");
    std::uint64_t plain_checks = 0;
    std::uint64_t marked_checks = 0;
    for (std::uint64_t seed = 1; seed <= 60; ++seed) {
        const Problem problem = seed <= 10 ? hard_problem(seed) : read(random_problem_file(seed));
        const Transcript plain = transcribe(problem, options_for(algorithm));
        const Transcript marked =
            transcribe(problem, options_for(algorithm, {{"checking", "backmarking"}}));
        CHECK(marked.lines == plain.lines);
        plain_checks += plain.answer.metrics.tally.checks;
        marked_checks += marked.answer.metrics.tally.checks;
    }
    CHECK(marked_checks < plain_checks);
}

TEST_CASE("a new message interrupts ABT's checking") {
    // z needs 1,000 checks to suit y's first value, and y's second is on its way by then.
    const Problem problem = read(R"(
domains: {bit: [0, 1], wide: [1 .. 1000]}
variables: {x: &v {domain: bit, initial_value: 0}, y: *v, z: {domain: wide, initial_value: 1}}
constraints: {a: {require: x != y}, b: {require: y == 1 or z == 1000}})");
    const auto run = [&](const std::string& checking, bool batching) {
        SolveOptions options = options_for("abt", {{"order", "file"}, {"checking", checking}});
        options.batching = batching;
        return simulate(problem, options, "fixed:10");
    };
    const bool batching = GENERATE(true, false);
    CHECK(run("backmarking", batching).metrics.simulated_time.value() > 1000);
    const Answer interrupted = run("interrupted", batching);
    CHECK(interrupted.status == Status::solved);
    CHECK(interrupted.metrics.simulated_time.value() < 30);
    CHECK(interrupted.metrics.cycles.value() <= 3);
}

TEST_CASE("a synchronous agent refuses a CPA that the protocol never sends") {
    const auto second_agent = [] {
        LocalProblem local{{AgentId{1}}, 2, std::nullopt, {}};
        return SynCbjAgent({std::move(local), {.agents = 3}}, {Checking::plain}, Random(1, 1));
    };
    const Assignment first{AgentId{0}, Value{0}};
    const Assignment second{AgentId{1}, Value{0}};
    CHECK_THROWS_AS(second_agent().receive(AgentId{0}, Cpa{}), ProtocolError);
    CHECK_THROWS_AS(second_agent().receive(AgentId{0}, Cpa{{{second}}}), ProtocolError);
    CHECK_THROWS_AS(second_agent().receive(AgentId{2}, Cpa{{{first}}}), ProtocolError);
    CHECK_THROWS_AS(
        second_agent().receive(AgentId{2}, SynCbjAgent::Backjump{{second}, {{first, second}}}),
        ProtocolError);
    SynCbjAgent holder = second_agent();
    holder.receive(AgentId{0}, Cpa{{{first}}});
    CHECK_THROWS_AS(holder.receive(AgentId{0}, Cpa{{{first}}}), ProtocolError);
}

} // namespace discsp::test
