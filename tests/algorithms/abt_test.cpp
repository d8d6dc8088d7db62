#include "problems/generators/generators.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/process.hpp"
#include "tests/support/transcript.hpp"

#include <catch2/catch.hpp>

namespace discsp::test {

TEST_CASE("ABT runs Figure 5 of Yokoo and Hirayama's review") {
    const Problem problem = read(R"(
domains: {both: [1, 2], two: [2]}
variables: {x1: {domain: both, initial_value: 1}, x2: {domain: two}, x3: {domain: both, initial_value: 1}}
constraints: {a: {require: x1 != x3}, b: {require: x2 != x3}})");
    const std::string nogoods = GENERATE("resolved", "full-view");
    const Transcript run =
        transcribe(problem, options_for("abt", {{"order", "file"}, {"nogoods", nogoods}}));
    CHECK(run.lines == Words{"1 x1>x3 ok? 1", "1 x2>x3 ok? 2", "2 x3>x2 nogood x1=1 x2=2",
                             "3 x2>x1 add-link", "3 x2>x1 nogood x1=1", "3 x2>x3 ok? 2",
                             "4 x1>x3 ok? 2", "4 x1>x2 ok? 2", "4 x3>x2 nogood x1=1 x2=2",
                             "5 x2>x3 ok? 2"});
    CHECK(run.answer.status == Status::solved);
}

TEST_CASE("ABT blames only the culprits, unless asked to blame its whole view") {
    const Problem problem = read(R"(
domains: {d: [0, 1]}
variables: {x: {domain: d, initial_value: 0}, y: {domain: d, initial_value: 0}, z: {domain: d}}
constraints: {a: {require: x == 1 or z > 5}, b: {require: y + z >= 0}})");
    const auto first_nogood = [&](const std::string& nogoods) {
        return transcribe(problem, options_for("abt", {{"order", "file"}, {"nogoods", nogoods}}))
            .with("nogood")
            .at(0);
    };
    CHECK(first_nogood("resolved") == "2 z>x nogood x=0");
    CHECK(first_nogood("full-view") == "2 z>y nogood x=0 y=0");
}

TEST_CASE("ABT puts the best connected agent first, unless asked for the file's order") {
    const Problem star = read(xyz("  a: {require: x + z >= 0}\n  b: {require: y + z >= 0}"));
    CHECK(transcribe(star, options_for("abt")).with(" z>").size() == 2);
    CHECK(transcribe(star, options_for("abt", {{"order", "file"}})).with(" z>").empty());
}

TEST_CASE("batching saves ABT messages") {
    const Problem problem = generate_random({10, 10, 0.7, 0.5}, 1);
    SolveOptions options = options_for("abt");
    const std::uint64_t batched = simulate(problem, options, "fixed:0").metrics.tally.messages;
    options.batching = false;
    CHECK(simulate(problem, options, "fixed:0").metrics.tally.messages > batched);
}

} // namespace discsp::test
