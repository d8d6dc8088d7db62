#include "algorithms/solve/local/execute.hpp"
#include "algorithms/solve/solve.hpp"
#include "problems/generators/generators.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/process.hpp"
#include "tests/support/simulator_of.hpp"
#include "tutorial/greedy.hpp"

#include <catch2/catch.hpp>

namespace discsp::test {
namespace {

/// Nothing if it gave up.
std::optional<Solution> solve_greedily(const Problem& problem, const std::string& order) {
    const Algorithm greedy = Greedy::describe();
    SolveOptions options;
    options.turn_budget = 1;
    SimulatorOf<GreedyAgent> runtime;
    const Execution done = execute(
        problem, {}, run_options_for(greedy, {{"order", order}}, options), {}, options, runtime);
    if (done.outcome.ending == Ending::gave_up) {
        return std::nullopt;
    }
    Solution solution(problem.variables.size());
    for (const AgentId agent : done.roster.ids()) {
        if (const VirtualAgent& role = done.roster[agent]; role.variable && !role.is_copy) {
            solution[*role.variable] = done.outcome.values[agent];
        }
    }
    return solution;
}

} // namespace

TEST_CASE("the tutorial's algorithm has under 80 lines, and finds only solutions") {
    CHECK(std::ranges::count(contents_of(DISCSP_TUTORIAL_CODE), '\n') < 80);
    CHECK(solve_greedily(generate_colouring({30, 60, 8, false}, 1), "graph"));

    int solved = 0;
    for (std::uint64_t seed = 1; seed <= 60; ++seed) {
        const Problem problem = read(random_problem_file(seed));
        if (const std::optional<Solution> solution = solve_greedily(problem, "graph")) {
            CHECK(std::ranges::count(all_solutions(problem), *solution) == 1);
            ++solved;
        }
    }
    CHECK(solved >= 10);
}

TEST_CASE("the tutorial's algorithm gives up in a bad order") {
    const Problem problem = read(xyz("  a: {require: z < x}\n  b: {require: z < y}"));
    CHECK_FALSE(solve_greedily(problem, "file"));
    CHECK(solve_greedily(problem, "graph"));
}

} // namespace discsp::test
