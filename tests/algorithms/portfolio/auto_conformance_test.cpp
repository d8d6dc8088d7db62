#include "actors/in_process/actor_runtime.hpp"
#include "problems/local/relaxation.hpp"
#include "problems/support/random.hpp"
#include "tests/conformance/suite.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/transcript.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace discsp::test {
namespace {

/// The best cost by brute force, negated if it is maximised.
std::optional<long double> least_cost(const Problem& problem, Relaxation relaxation) {
    const long double sign = problem.objective == Objective::maximise ? -1 : 1;
    std::optional<long double> least;
    for_each_assignment(problem, [&](const Solution& solution) {
        if (const std::optional<Cost> cost = appraise(problem, solution, relaxation).cost) {
            least = std::min(least.value_or(sign * cost->widened()), sign * cost->widened());
        }
    });
    return least;
}

std::string with_drawn_costs(std::uint64_t seed) {
    Random random(seed, 7);
    std::string file = random_problem_file(seed);
    const std::size_t variables = read(file).variables.size();
    const auto term = [&] {
        return variables == 0 ? "2" : fmt::format("v{}", random.below(variables));
    };
    for (const char* const factor : {"3", "-1.25", "0.1"}) {
        file += fmt::format("  'cost{}': {{function: '{} * (({} + 2 * {}) % 3)'}}\n", factor,
                            factor, term(), term());
    }
    const std::array endings{"objective: max\n", "objective: min\n", "upper_bound: 1\n"};
    return file + endings.at(random.below(3));
}

/// Ties the first variable to many new ones, by a constraint that always holds. The answer stays
/// the same, but the problem is no longer narrow, so `dpop` comes only after all the other stages.
Problem widened(Problem problem) {
    constexpr std::size_t added = 14;
    std::vector<VariableId> scope;
    std::vector<DomainPtr> domains;
    std::string text = "True";
    const auto tie = [&](VariableId variable) {
        text += fmt::format(" or p{}", scope.size());
        scope.push_back(variable);
        domains.push_back(problem.variables[variable].domain);
    };
    if (!problem.variables.empty()) {
        tie(VariableId{0});
    }
    const DomainPtr bit = Domain::range("bit", 0, 1);
    for (std::size_t nth = 0; nth < added; ++nth) {
        tie(problem.add_variable(fmt::format("w{}", nth), bit));
    }
    problem.constraints.add({"tie", scope, requirement(text, domains)});
    return problem;
}

using Solver = std::function<Answer(const Problem&, const SolveOptions&)>;

void check_auto(const Problem& problem, Relaxation relaxation, std::uint64_t seed,
                const Solver& solver) {
    const std::optional<long double> least = least_cost(problem, relaxation);
    const long double sign = problem.objective == Objective::maximise ? -1 : 1;
    const bool is_optimised = problem.first_weighted() != nullptr || relaxation != Relaxation::none;
    std::vector<Problem> forms{problem};
    if (relaxation == Relaxation::none || relaxation == Relaxation::count) {
        forms.push_back(widened(problem)); // the other measures have one strategy for all widths
    }
    for (const Problem& posed : forms) {
        SolveOptions options;
        options.seed = seed;
        options.relaxation = relaxation;
        options.batching = seed % 5 != 0;
        INFO("seed " << seed << ", " << posed.variables.size() << " variables, relaxation "
                     << static_cast<int>(relaxation));
        const Answer answer = solver(posed, options);
        const Status found = is_optimised ? Status::optimal : Status::solved;
        REQUIRE(answer.status == (least ? found : Status::unsatisfiable));
        if (!least) {
            continue;
        }
        const Cost cost = appraise(posed, answer.solution.value(), relaxation).cost.value();
        REQUIRE(std::abs(sign * cost.widened() - *least) < 1e-6L);

        options.limits.max_cycles = 1 + seed % 40;
        const Answer stopped = solver(posed, options);
        REQUIRE(stopped.status != Status::unsatisfiable);
        REQUIRE((!stopped.bound || sign * stopped.bound->widened() < *least + 1e-6L));
    }
}

void check_auto_on(std::uint64_t count, const Solver& solver) {
    for (std::uint64_t seed = 1; seed <= count; ++seed) {
        const Problem hard = read(random_problem_file(seed));
        check_auto(hard, Relaxation::none, seed, solver);
        check_auto(hard, static_cast<Relaxation>(1 + seed % 3), seed, solver);
        check_auto(read(with_drawn_costs(seed)), Relaxation::none, seed, solver);
    }
}

} // namespace

TEST_CASE("conformance: auto in the simulator") {
    const std::string delay = GENERATE("cycle", "uniform:0..40");
    check_auto_on(problem_count(20), [&](const Problem& problem, const SolveOptions& options) {
        return simulate(problem, options, delay);
    });
}

TEST_CASE("conformance: auto on actors") {
    ActorRuntime actors(2);
    check_auto_on(problem_count(40), [&](const Problem& problem, const SolveOptions& options) {
        return solve(problem, options, actors);
    });
}

} // namespace discsp::test
