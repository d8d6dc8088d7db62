#include "algorithms/protocols/catalogue.hpp"
#include "problems/local/relaxation.hpp"
#include "tests/support/local_search.hpp"
#include "tests/support/problems.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

#include <set>

namespace discsp::test {
namespace {

/// x and y start at 0. `holder` is empty, or makes the cost private.
Problem pair_costing(const std::string& function, const std::string& holder = "", int largest = 1) {
    return read(fmt::format("domains: {{d: {{values: [0 .. {}]}}}}\n"
                            "variables: {{x: &v {{domain: d, initial_value: 0}}, y: *v}}\n"
                            "constraints: {{c: {{function: '{}'{}}}}}\n",
                            largest, function, holder.empty() ? "" : ", agent: " + holder));
}

bool reaches_zero(const Problem& problem, const std::string& name,
                  const Settings::Values& settings = {}) {
    return simulate(problem, options_for(name, settings)).cost.value().is_zero();
}

/// Either variable alone makes it worse.
const std::string valley = "0 if x + y == 2 else 1 + x + y";
/// Either variable alone makes no difference.
const std::string plateau = "1 - x * y";

} // namespace

TEST_CASE("a percentage past its most is refused") {
    CHECK_THROWS_WITH(find_algorithm("dsa").settings_from({{"probability", "101"}}),
                      Catch::Contains("from 1 to 100"));
}

TEST_CASE("the cost of MGM and of MGM-2 never rises") {
    const std::string name = GENERATE("mgm", "mgm2");
    int fell = 0;
    for (std::uint64_t seed = 1; seed <= 12; ++seed) {
        CAPTURE(name, seed);
        SolveOptions options = options_for(name, {{"patience", "10"}});
        options.seed = seed;
        options.batching = seed % 3 != 0;
        options.turn_budget = seed % 4 == 0 ? 2 : options.turn_budget;
        const Course run = follow(weighted_ring(10, seed, seed % 2 == 0), options, "uniform:0..30");
        CHECK(std::is_sorted(run.costs.rbegin(), run.costs.rend()));
        fell += run.costs.back() < run.costs.front() ? 1 : 0;
    }
    CHECK(fell >= 10);
}

TEST_CASE("copies follow their originals, so private constraints change no move") {
    const std::string name = GENERATE("dsa", "mgm", "maxsum");
    CAPTURE(name);
    const SolveOptions options = options_for(name, {{"patience", "10"}});
    Course open = follow(weighted_ring(10, 5), options);
    Course hidden = follow(weighted_ring(10, 5, true), options);
    CHECK(hidden.answer.metrics.actors > 2 * open.answer.metrics.actors);
    open.states.resize(open.ruled);
    hidden.states.resize(hidden.ruled);
    CHECK(open.states == hidden.states);
}

TEST_CASE("each local search leaves the traps that it is made for, and no others") {
    const std::string holder = GENERATE("", "x", "outsider");
    CAPTURE(holder);
    CHECK(reaches_zero(pair_costing(plateau, holder), "mgm"));
    CHECK_FALSE(reaches_zero(pair_costing(plateau, holder), "mgm", {{"plateau", "stay"}}));
    CHECK(reaches_zero(pair_costing(plateau, holder), "mgm2", {{"offers", "never"}}));
    CHECK_FALSE(reaches_zero(pair_costing(plateau, holder), "mgm2",
                             {{"offers", "never"}, {"plateau", "stay"}}));

    CHECK_FALSE(reaches_zero(pair_costing(valley, holder), "mgm"));
    CHECK_FALSE(reaches_zero(pair_costing(valley, holder), "dsa"));
    CHECK(reaches_zero(pair_costing(valley, holder), "mgm2"));
    CHECK_FALSE(reaches_zero(pair_costing(valley, holder), "mgm2", {{"offers", "never"}}));
    CHECK(reaches_zero(pair_costing("0 if x * y == 1600 else 1 + x + y", holder, 40), "mgm2"));
}

TEST_CASE("the variants of DSA differ in the moves that gain nothing") {
    CHECK_FALSE(reaches_zero(pair_costing(plateau), "dsa", {{"variant", "A"}}));
    CHECK(reaches_zero(pair_costing(plateau), "dsa", {{"variant", "B"}}));

    // x and y soon have no cost, and z keeps the search going.
    const Problem idle = read(xyz("  a: {require: x + y < 9}\n  b: {require: x + z < 9}\n"
                                  "  c: {function: z}\n  d: {function: 2 - z}"));
    const auto values_of_y = [&](const std::string& variant) {
        std::set<Value> seen;
        for (const Solution& state :
             follow(idle, options_for("dsa", {{"variant", variant}})).states) {
            seen.insert(state.at(1));
        }
        return seen.size();
    };
    CHECK(values_of_y("B") == 1);
    CHECK(values_of_y("C") == 3);
}

TEST_CASE("neighbours in DSA that always move keep undoing each other's moves") {
    CHECK_FALSE(reaches_zero(pair_costing("int(x == y)"), "dsa", {{"probability", "always"}}));
    CHECK(reaches_zero(pair_costing("int(x == y)"), "dsa", {{"probability", "80"}}));
}

TEST_CASE("GDBA leaves a minimum by raising costs, and may cross a broken constraint") {
    const std::string holder = GENERATE("", "x", "outsider");
    CAPTURE(holder);
    // Scaling the whole of the only table changes no preference.
    CHECK(reaches_zero(pair_costing(valley, holder), "gdba"));
    CHECK_FALSE(reaches_zero(pair_costing(valley, holder), "gdba", {{"scope", "table"}}));
    CHECK_FALSE(reaches_zero(pair_costing(valley, holder), "gdba", {{"forget", "1"}}));

    const Problem tied =
        read(fmt::format("domains: {{d: {{values: [0, 1]}}}}\n"
                         "variables: {{x: &v {{domain: d, initial_value: 0}}, y: *v}}\n"
                         "constraints: {{a: {{function: 2 - x - y}}, b: {{require: x == y{}}}}}\n",
                         holder.empty() ? "" : ", agent: " + holder));
    for (const char* const scope : {"row", "table"}) {
        CHECK(reaches_zero(tied, "gdba", {{"scope", scope}}));
        CHECK_FALSE(reaches_zero(tied, "gdba", {{"scope", scope}, {"hard", "first"}}));
    }
}

TEST_CASE("Max-Sum is exact on a tree, and needs damping on cycles") {
    const Problem tree =
        read(xyz("  a: {function: (5 + 3 * x + y) ** 3 % 29}\n"
                 "  b: {function: (9 + 3 * y + z) ** 3 % 29}\n  c: {function: 4 * z}"));
    std::optional<Cost> optimum;
    for_each_assignment(tree, [&](const Solution& each) {
        const Cost cost = appraise(tree, each, Relaxation::none).cost.value();
        optimum = std::min(optimum.value_or(cost), cost);
    });
    for (const char* const damping : {"none", "50"}) {
        CHECK(follow(tree, options_for("maxsum", {{"damping", damping}})).costs.back() == optimum);
    }

    const Problem ring = weighted_ring(30, 6);
    const auto cost_with = [&](const std::string& damping) {
        return simulate(ring, options_for("maxsum", {{"damping", damping}, {"patience", "100"}}))
            .cost.value();
    };
    CHECK(cost_with("90") < cost_with("none"));
}

TEST_CASE("Max-Sum takes a constraint that is too large for a table") {
    CHECK(reaches_zero(pair_costing("abs(x - 7) + abs(y - 290)", "", 299), "maxsum"));
}

} // namespace discsp::test
