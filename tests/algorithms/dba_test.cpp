#include "tests/support/problems.hpp"
#include "tests/support/process.hpp"
#include "tests/support/transcript.hpp"

#include <catch2/catch.hpp>

namespace discsp::test {

TEST_CASE("distributed breakout runs Figure 10 of Yokoo and Hirayama's review") {
    // The figure is a ring of six with one chord, as the text's improvements imply.
    const Problem problem = read(R"(
domains: {d: [white, black]}
variables:
  x1: &white {domain: d, initial_value: white}
  x2: &black {domain: d, initial_value: black}
  x3: *white
  x4: *white
  x5: *black
  x6: *white
constraints:
  ring: {require: x1 != x2 and x2 != x3 and x3 != x4 and x4 != x5 and x5 != x6 and x6 != x1}
  chord: {require: x2 != x5})");
    const Transcript run = transcribe(problem, options_for("dba"));
    const auto line = [&](const std::string& start) { return run.with(start).at(0); };
    CHECK(line("2 x1>x2") == "2 x1>x2 improve improve=0 eval=1 counter=0");
    CHECK(line("4 x1>x2") == "4 x1>x2 improve improve=1 eval=2 counter=0");
    CHECK(line("4 x2>x1") == "4 x2>x1 improve improve=0 eval=2 counter=0");
    CHECK(line("5 x1>x2") == "5 x1>x2 ok? black");
    CHECK(line("5 x3>x2") == "5 x3>x2 ok? black");
    CHECK(line("5 x4>x3") == "5 x4>x3 ok? white");
    CHECK(line("6 x2>x1") == "6 x2>x1 improve improve=4 eval=4 counter=0");
    CHECK(line("7 x2>x1") == "7 x2>x1 ok? white");

    // The counters then stop the agents, in cycles that are not counted.
    CHECK(run.answer.ending == Ending::quiescent);
    CHECK(run.answer.metrics.cycles.value() == 7);
    CHECK_FALSE(run.with("counter=3").empty());
    CHECK(run.with("counter=4").empty());
}

TEST_CASE("distributed breakout gives up on a problem without a solution") {
    const Problem pigeons = read(contents_of(example("pigeons.yaml")));
    const Answer answer = simulate(pigeons, options_for("dba", {{"max-rounds", "50"}}));
    CHECK(answer.status == Status::unknown);
    CHECK(answer.ending == Ending::gave_up);
    CHECK(answer.metrics.cycles.value() == 101);
    CHECK(simulate(read(xyz("  c: {require: x > 5}")), options_for("dba")).ending ==
          Ending::gave_up);
}

} // namespace discsp::test
