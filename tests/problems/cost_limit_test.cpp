#include "problems/local/cost_limit.hpp"
#include "problems/model/checker.hpp"
#include "tests/support/problems.hpp"

#include <catch2/catch.hpp>

namespace discsp::test {
namespace {

Problem costing(const std::string& constraints, const std::string& objective = "min") {
    return read("objective: " + objective + R"(
domains:
  d: {values: [-1 .. 2]}
  shift: {values: [night, 7, day]}
  wide: {values: [0 .. 2600]}
variables: {x: {domain: d}, y: {domain: d}, s: {domain: shift})" +
                (constraints.find('W') != std::string::npos ? ", W: {domain: wide}" : "") +
                "}\nconstraints:\n" + constraints);
}

/// Some of the totals that assignments have, and some just beside them.
std::set<Cost> limits_for(const Problem& problem) {
    std::set<Cost> totals;
    for_each_assignment(problem, [&](const Solution& solution) {
        totals.insert(check(problem, solution).total.value());
    });
    const std::size_t wanted = problem.variables.size() > 3 ? 1 : 50;
    std::set<Cost> limits;
    for (std::size_t at = totals.size() / (2 * wanted); at < totals.size();
         at += 1 + totals.size() / wanted) {
        const Cost total = *std::next(totals.begin(), static_cast<std::ptrdiff_t>(at));
        const auto near = static_cast<double>(total.widened());
        limits.insert({total, Cost(near - 0.001), Cost(near + 0.001)});
    }
    return limits;
}

std::size_t misjudged_by(const Constraint& constraint, Cost limit, const Problem& problem) {
    Problem alone = problem;
    alone.constraints = {constraint};
    std::size_t misjudged = 0;
    for_each_assignment(problem, [&](const Solution& solution) {
        const Cost total = check(problem, solution).total.value();
        const bool is_worse =
            problem.objective == Objective::maximise ? total < limit : limit < total;
        misjudged += is_worse == check(alone, solution).violated.empty() ? 1U : 0U;
    });
    return misjudged;
}

} // namespace

TEST_CASE("a cost limit allows just the assignments whose total is no worse") {
    const auto [costs, is_formula] = GENERATE(table<std::string, bool>({
        {"  a: {require: x < y}", true},
        {"  a: {function: 3 * x - y}\n  b: {function: abs(x - y) + 4}\n  c: {function: 5}", true},
        {"  a: {function: 0.1 * x}\n  b: {function: 0.2 * y}\n  c: {function: x * y}", true},
        {"  a: {variables: [s, x], default: 1.5, values: {4: night 0 | 7 2, .inf: day 1}}", true},
        {"  a: {variables: [x, s, y], default: 2, values: {-9: 0 day 1}}", true},
        {"  a: {function: 'inf if x == y else 6 - x'}\n  b: {function: '[4, 7][y]'}", true},
        {"  a: {function: \"2 * (s == 'day') + x\"}", true},
        {"  a: {function: 'x * k', forall: {k: d}}", true},
        {"  a: {function: \"t = x + y\\nreturn t * t\"}", true},
        {"  a: {function: 0.25 * W + 3 * x - abs(W - y)}", true},
        {"  a: {function: x / 3}\n  b: {function: y / 3}\n  c: {function: s == 7}", false},
        {"  a: {function: 'inf if W < x else 0.5 * W * x'}", false},
    }));
    const Problem problem = costing(costs, GENERATE("min", "max"));
    for (const Cost limit : limits_for(problem)) {
        INFO(costs << "\nto " << to_text(problem.objective) << " within " << limit.text());
        const Constraint constraint = cost_limit(problem, limit);
        CHECK((constraint.relation->formula() != nullptr) == is_formula);
        CHECK(misjudged_by(constraint, limit, problem) == 0);
    }
}

TEST_CASE("a cost limit takes a free name and the largest importance") {
    const Constraint limit = cost_limit(
        costing("  max_cost: {function: x}\n  b: {require: x < y, importance: 4}"), Cost());
    CHECK(limit.name == "max_cost_");
    CHECK(limit.importance == 4);
}

TEST_CASE("a cost limit needs to know which way is worse") {
    CHECK_THAT(error_of([] { cost_limit(read(xyz("  a: {require: x < y}")), Cost()); }),
               Catch::Contains("no costs and no objective"));
}

} // namespace discsp::test
