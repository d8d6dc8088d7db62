#include "tests/support/large_problems.hpp"
#include "tests/support/network.hpp"
#include "tests/support/parties.hpp"

#include <catch2/catch.hpp>

/// What is claimed must hold in the file's own numbers.
namespace discsp::test {
namespace {

/// Bits `x0` and so on, among three agents, with these costs.
std::string bits_with(std::size_t bits, const Words& costs, const std::string& more = "") {
    std::string file = numbered_variables(bits, "0, 1", 3);
    for (const std::string& cost : costs) {
        file += "  c" + std::to_string(file.size()) + ": {function: \"" + cost + "\"}\n";
    }
    return file + more;
}

Json solve_text(const std::string& file, const std::string& algorithm = "auto") {
    return run_json({"solve", "-", "--algorithm", algorithm}, file);
}

/// Two penalties that have no unit in common, beside cents.
const Words unrelated_penalties{"1e18 / 3 * x0", "1e18 / 7 * x1", "0.25 * (1 - x2)",
                                "0.1 * (1 - x3)"};

} // namespace

TEST_CASE("an optimum is right whatever the magnitudes of the costs, also in private") {
    const auto [file, optimum] = GENERATE(table<std::string, double>({
        {bits_with(3, {"1e18 * x0", "0.25 * (1 - x1)", "0.1 * (1 - x2)"}), 0},
        {bits_with(101, {"0.04 * (1 - x100)"},
                   repeated(100, "  m{0}: {{function: 1e15 * x{0}}}\n")),
         0},
        {bits_with(3, {"1e-10 * x0", "3e-10 * x1", "2e-10 * x2"}, "objective: max"), 6e-10},
        {bits_with(3, {"9223372036854775807 * x0", "4e307 * x1", "0.01 * (1 - x2)"}), 0},
        {bits_with(3, {"1e18 * (1 - x0)", "-1e18 * x1", "1e18 * x0", "0.35 - 0.1 * x2"}), 0.25},
        {bits_with(3, {"1000000 * x0", "(2 - x1) / 3", "(2 - x2) / 3 * 1e-9"}),
         0.33333333366666665},
        {bits_with(4, {"5000000000000.25", "-5000000000000.25 + x0", "0.07 - 0.01 * x1"}), 0.06},
        {bits_with(3, {"10000 + 1e-12 * (1 - x0)", "-10000"}), 0},
    }));
    INFO(file);
    std::vector<Json> results = run_privately(split_file(file));
    for (const char* const algorithm : {"auto", "syncbb", "bnb-adopt", "wdmac"}) {
        results.push_back(solve_text(file, algorithm));
    }
    for (const Json& result : results) {
        INFO(result);
        CHECK(result["status"] == "optimal");
        CHECK(result["cost"] == optimum);
        CHECK(result["bound"] == optimum);
    }
}

TEST_CASE("an upper bound is kept to the last digit, also in private") {
    const auto [file, status] = GENERATE(table<std::string, std::string>({
        {bits_with(3, {"1/3 + x0", "1/3 + x1", "1/3 + x2"}, "upper_bound: 1"), "unsatisfiable"},
        {bits_with(3, {"1/3 + x0", "2/3 + x1", "x2 - 1"}, "upper_bound: 0"), "unsatisfiable"},
        {bits_with(3, {"0.1 + x0", "0.7 + x1"}, "upper_bound: 0.8"), "unsatisfiable"},
        {bits_with(3, {"0.1 + x0", "0.7 + x1"}, "upper_bound: 0.8000000001"), "optimal"},
        {bits_with(3, {"1000.5 + x0", "x1 - 1000.5", "6e-12"}, "upper_bound: 8e-12"), "optimal"},
        {bits_with(3, {"20000000000000.06 + x0"}, "upper_bound: 20000000000000.08"), "optimal"},
        {bits_with(3, {"5000000000000.25 + x0", "-5000000000000.25", "0.04"}, "upper_bound: 0.02"),
         "unsatisfiable"},
        {bits_with(3, {"1e-12 * x0", "1e18 * x1"}, "upper_bound: 1e-12"), "optimal"},
        {bits_with(3, {"1e18 + 1e18 * x0", "-0.01 * x1"}, "upper_bound: 1.0e18"), "optimal"},
        {bits_with(3, {"1e18 + 1e18 * x0", "0.01 * x1"}, "upper_bound: 1.0e18"), "unsatisfiable"},
    }));
    INFO(file);
    CHECK(run_privately(split_file(file)).front()["status"] == status);
    for (const char* const algorithm : {"auto", "syncbb", "dpop", "adopt"}) {
        CHECK(solve_text(file, algorithm)["status"] == status);
    }
}

TEST_CASE("a search on rounded costs is repeated on a finer scale") {
    const Server node({"node"});
    for (const Words& flags :
         {Words(), Words{"--algorithm", "afb"}, Words{"--nodes", node.address}}) {
        const Json result =
            run_json(Words{"solve", "-"} + flags, bits_with(4, unrelated_penalties));
        CHECK(result["status"] == "optimal");
        CHECK(result["cost"] == 0);
    }
}

TEST_CASE("a large cost with a fraction excuses no lost cents") {
    Words costs = unrelated_penalties;
    costs.emplace_back("1000000000000.5");
    const Json result = solve_text(bits_with(4, costs));
    CHECK(result["status"] == "optimal");
    CHECK(result["cost"] == 1000000000000.5);
    const Json in_private = run_privately(split_file(bits_with(4, costs))).front();
    CHECK(in_private["bound"] <= 1000000000000.5);
}

TEST_CASE("a private run too is repeated on a finer scale") {
    const Json result =
        run_privately(
            split_file(bits_with(4, {"1e18 / 3 * x0", "1e18 / 7 * x1", "0.25 + 0.1 * x2"})))
            .back();
    CHECK((result["status"] == "optimal" && result["cost"] == 0.25));
}

TEST_CASE("where rounding still hides costs, the answer is only feasible, and says why") {
    const std::string forced = bits_with(4, unrelated_penalties, "  r: {require: x0 + x1 > 0}");
    const std::string with_constant = forced + "\n  k: {function: 0.25 + x3 / 100}";
    for (const Json& result :
         {run_privately(split_file(with_constant)).back(), solve_text(with_constant)}) {
        CHECK(result["status"] == "feasible");
        CHECK(result["bound"] <= result["cost"]);
        CHECK_THAT(result.value("note", ""), Catch::Contains("rounded"));
    }
    CHECK_THAT(run({"solve", "-"}, with_constant).out, Catch::Contains("it is not proven best"));
}

TEST_CASE("a formula with too many tuples to try is bounded, whatever it is made of") {
    const auto [values, formula] = GENERATE(table<std::string, std::string>({
        {"O, E, L, N", "2 * abs(" + repeated(25, "(x{0} == 'N')", " + ") + " - 2)"},
        {"O, E, L, N", repeated(25, "(0.5 if x{0} in ['L', 'N'] else 0)", " + ")},
        {"0, 1", repeated(25, "0.{1} * x{0}", " + ")},
        {"0.0, 0.5", "(" + repeated(25, "x{0}", " + ") + ") ** 2 / 3"},
        {"0, 1", "float('inf') if x0 else " + repeated(25, "x{0} % 2 / (1 + x0)", " + ")},
    }));
    INFO(formula);
    const Json result =
        solve_text(numbered_variables(25, values) + "  c: {function: \"" + formula + "\"}");
    CHECK(result["status"] == "optimal");
    CHECK(result["cost"] == 0);
}

} // namespace discsp::test
