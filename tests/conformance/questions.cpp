#include "algorithms/protocols/catalogue.hpp"
#include "problems/model/checker.hpp"
#include "tests/conformance/audit.hpp"
#include "tests/conformance/suite.hpp"
#include "tests/support/problems.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

/// The conformance of what goes beyond satisfaction: optima, relaxations and explanations.
namespace discsp::test {
namespace {

/// The seed's problem with costs of every kind added.
Problem with_costs(std::uint64_t seed) {
    Random random(seed, 5);
    std::string file = random_problem_file(seed);
    const std::size_t variables = read(file).variables.size();
    for (std::uint64_t left = random.between(1, 5); left > 0; --left) {
        const auto term = [&] {
            return variables == 0 ? "2" : fmt::format("v{}", random.below(variables));
        };
        const std::array factors{"3", "-2", "0.1", "-1.25", "1000000007"};
        file += fmt::format("  cost{}: {{function: '{} * (({} + 2 * {}) % 3) - {}'{}}}\n", left,
                            factors.at(random.below(5)), term(), term(), term(),
                            random.one_in(4) ? ", agent: a1" : "");
    }
    const std::array endings{"objective: max\n", "objective: min\n", "upper_bound: 1\n"};
    return read(file + endings.at(random.below(3)));
}

Problem with_importances(std::uint64_t seed) {
    Random random(seed, 6);
    Problem problem = read(random_problem_file(seed));
    for (Constraint& constraint : problem.constraints) {
        constraint.importance = static_cast<std::int64_t>(random.between(1, 4));
    }
    return problem;
}

std::vector<Solution> valid_under(Relaxation relaxation, const Problem& problem) {
    std::vector<Solution> valid;
    for_each_assignment(problem, [&](const Solution& solution) {
        if (appraise(problem, solution, relaxation).cost) {
            valid.push_back(solution);
        }
    });
    return valid;
}

std::optional<double> optimum_of(const Problem& problem, Relaxation relaxation,
                                 const std::vector<Solution>& valid) {
    std::optional<double> best;
    for (const Solution& solution : valid) {
        const auto value =
            static_cast<double>(appraise(problem, solution, relaxation).cost.value().widened());
        best =
            best && (*best < value) == (problem.objective != Objective::maximise) ? *best : value;
    }
    return best;
}

void check_bound(const Answer& answer, const Problem& problem, std::optional<double> optimum) {
    if (answer.bound && optimum) {
        const double excess = static_cast<double>(answer.bound->widened()) - *optimum;
        REQUIRE((problem.objective == Objective::maximise ? -excess : excess) < 1e-5);
    }
}

void check_optimisers(const Problem& problem, Relaxation relaxation, std::uint64_t seed,
                      const TestBackend& backend) {
    const std::vector<Solution> valid = valid_under(relaxation, problem);
    const std::optional<double> optimum = optimum_of(problem, relaxation, valid);
    const ObjectiveScale objective_scale = ObjectiveScale::of(
        {.terms = relaxation == Relaxation::none ? 1U : 0U}, problem.objective, relaxation);
    for (const Algorithm& algorithm : algorithms()) {
        if (algorithm.minimises.empty() || !is_wanted(algorithm) ||
            error_of([&] { check_fit(algorithm, objective_scale); }) != "no error") {
            continue;
        }
        SolveOptions options = draw_options(algorithm, seed, seed % 2 == 0);
        options.settings.erase("necessary");
        options.settings.erase("sufficient");
        options.relaxation = relaxation;
        INFO(algorithm.name << ", relaxation " << static_cast<int>(relaxation) << ", seed " << seed
                            << " " << backend.flags);
        Audit audit(problem, options, valid);
        if (algorithm.shares_variables() && backend.is_one_process) {
            options.on_message = [&](const SentMessage& message, const Roster& roster) {
                audit.inspect(message, roster);
            };
        }
        const Answer answer = backend.solve(problem, options);
        audit.inspect(answer);
        REQUIRE_THAT(audit.fault(), Catch::Equals(""));
        check_bound(answer, problem, optimum);
        if (seed % 4 < 2 && !backend.is_private) {
            options.limits.max_cycles = 1 + seed % 7;
            options.on_message = nullptr;
            check_bound(backend.solve(problem, options), problem, optimum);
        }
        if (algorithm.is_complete(algorithm.settings_from(options.settings))) {
            REQUIRE(answer.status == (optimum ? Status::optimal : Status::unsatisfiable));
        }
        if (answer.cost) {
            const auto cost =
                Approx(static_cast<double>(answer.cost->widened())).epsilon(0).margin(1e-5);
            REQUIRE(static_cast<double>(appraise(problem, answer.solution.value(), relaxation)
                                            .cost.value()
                                            .widened()) == cost);
            REQUIRE((answer.status == Status::feasible || optimum.value() == cost));
        }
    }
}

void check_explanation(std::uint64_t seed, const TestBackend& backend) {
    const Problem problem = read(random_problem_file(seed));
    SolveOptions options;
    options.seed = seed;
    options.explains = true;
    INFO("--explain, seed " << seed << " " << backend.flags);
    const Answer answer = backend.solve(problem, options);
    REQUIRE(answer.explanation.has_value() == all_solutions(problem).empty());
    if (!answer.explanation) {
        return;
    }
    const std::vector<ConstraintId>& core = answer.explanation->constraints;
    // Each assignment must break the core, and each member must be all that some assignment breaks.
    std::set<ConstraintId> needed;
    bool can_hold = false;
    for_each_assignment(problem, [&](const Solution& solution) {
        std::vector<ConstraintId> broken = check(problem, solution).violated;
        std::erase_if(broken, [&](ConstraintId id) { return std::ranges::count(core, id) == 0; });
        can_hold = can_hold || broken.empty();
        needed.insert(broken.begin(), broken.size() == 1 ? broken.end() : broken.begin());
    });
    REQUIRE((!can_hold && needed.size() == core.size() && answer.explanation->is_minimal));
}

} // namespace

void check_other_questions(std::uint64_t seed, const TestBackend& backend) {
    check_optimisers(with_costs(seed), Relaxation::none, seed, backend);
    check_optimisers(with_importances(seed), static_cast<Relaxation>(1 + seed % 3), seed, backend);
    check_explanation(seed, backend);
}

} // namespace discsp::test
