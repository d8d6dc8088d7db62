#include "algorithms/agent/findings.hpp"
#include "algorithms/engine/annealing.hpp"
#include "algorithms/solve/portfolio/private_strategy.hpp"
#include "tests/support/formulas.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/transcript.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

#include <csignal>
#include <set>

namespace discsp::test {
namespace {

/// Two depots each need `need` units over some hours, and early hours are cheaper. Only the grid
/// knows that they may draw 3 together in an hour.
Problem depots(int hours, int need) {
    std::string variables;
    std::string constraints;
    for (const char depot : {'a', 'b'}) {
        std::string total = "0";
        for (int hour = 0; hour < hours; ++hour) {
            variables += fmt::format("  {0}{1}: {{domain: d, agent: {0}}}\n", depot, hour);
            constraints += fmt::format("  pay_{0}{1}: {{function: {2} * {0}{1}}}\n", depot, hour,
                                       (depot == 'a' ? 1 : 2) * (hour + 1));
            total += fmt::format(" + {}{}", depot, hour);
        }
        constraints += fmt::format("  need_{}: {{require: {} >= {}}}\n", depot, total, need);
    }
    for (int hour = 0; hour < hours; ++hour) {
        constraints +=
            fmt::format("  limit{0}: {{require: a{0} + b{0} <= 3, agent: grid}}\n", hour);
    }
    return read("objective: min\ndomains: {d: {values: [0 .. 3]}}\nvariables:\n" + variables +
                "constraints:\n" + constraints + "  idle: {require: a0 >= 0, agent: a}\n");
}

Cost whole(std::int64_t number) {
    return Cost(number);
}

} // namespace

TEST_CASE("prices on a private limit prove an optimum") {
    const Transcript run = transcribe(depots(6, 6), options_for("prices"));
    // The dearer depot takes the first two hours, and the other the next two.
    CHECK((run.answer.status == Status::optimal && run.answer.cost == whole(18 + 21)));
    CHECK(!run.with("offer kind=0 a0:").empty());
}

TEST_CASE("the holder of a private limit gives quotas, with which chains alone find a plan") {
    const Transcript run = transcribe(depots(6, 8), options_for("chains", {{"width", "1"}}));
    CHECK(run.answer.status == Status::feasible);
    CHECK(run.with("proposal").empty());
}

TEST_CASE("subgradient steps raise the bound where couplings are many") {
    SolveOptions options = options_for("prices");
    options.limits.max_cycles = 400;
    const Answer answer = simulate(depots(260, 6), options);
    // At no price the bound is 27.
    CHECK((whole(35) < answer.bound.value() && !(whole(39) < answer.bound.value())));
}

TEST_CASE("prices refute an overload, and name the constraints behind it") {
    SolveOptions options = options_for("prices");
    options.explains = true;
    const Problem problem = depots(40, 61);
    const Answer answer = simulate(problem, options);
    REQUIRE(answer.status == Status::unsatisfiable);
    std::set<std::string> names;
    for (const ConstraintId id : answer.explanation.value().constraints) {
        names.insert(problem.constraints[id].name);
    }
    // Without one limit, three more units would fit.
    CHECK((names.size() == 42 && !names.contains("idle")));
}

TEST_CASE("a schedule too long for clauses is planned, with ends that follow starts") {
    constexpr int tasks = 60;
    std::string constraints;
    for (int task = 0; task < tasks; ++task) {
        constraints +=
            fmt::format("  end{0}: {{require: x{1} == x{0} + 1000}}\n", task, task + tasks);
        constraints += fmt::format("  pay{0}: {{function: x{1}}}\n", task, task + tasks);
    }
    constraints += fmt::format("  crane: {{require: \"no_overlap([{}], [{}])\"}}\n",
                               listed(tasks, "x{0}"), listed(tasks, "1000"));
    SolveOptions options = options_for("chains");
    options.limits.max_cycles = 20;
    const Answer answer =
        simulate(read("objective: min\n" + numbered(2 * tasks, 61'000, 2, constraints)), options);
    CHECK(answer.cost == whole(1000 * tasks * (tasks + 1) / 2));
}

TEST_CASE("a crane that only its operator knows is shared out a few tasks at a time") {
    constexpr int tasks = 40;
    std::string constraints =
        fmt::format("  crane: {{require: \"no_overlap([{}], [{}])\", agent: operator}}\n",
                    listed(tasks, "x{0}"), listed(tasks, "3"));
    for (int task = 2; task < tasks; ++task) {
        constraints += fmt::format("  after{0}: {{require: x{0} >= x{1} + 5}}\n", task, task - 2);
    }
    SolveOptions options = options_for("chains");
    options.limits.max_cycles = 2'000;
    const Transcript run = transcribe(read(numbered(tasks, 130, 2, constraints)), options);
    CHECK((run.answer.status == Status::solved && run.with("proposal").empty()));
}

TEST_CASE("a schedule may have longest waits, deviations, and a machine written in pairs") {
    // A job's second task starts 2 to 4 after its first, and as near its due time as it can.
    constexpr int jobs = 12;
    std::string constraints;
    for (int first = 0; first < jobs; ++first) {
        constraints += fmt::format(
            "  wait{0}: {{require: 2 <= x{1} - x{0} <= 4}}\n  pay{0}: {{function: x{2}}}\n"
            "  off{0}: {{require: x{2} >= abs(x{1} - {3})}}\n",
            first, first + jobs, first + 2 * jobs, 50 + first / 2 * 100);
        for (int other = 0; other < first; ++other) {
            constraints +=
                fmt::format("  apart{0}_{1}: {{require: x{0} + 6 <= x{1} or x{1} + 6 <= x{0}}}\n",
                            first, other);
        }
    }
    SolveOptions options = options_for("chains");
    options.limits.max_cycles = 30;
    const Answer answer =
        simulate(read("objective: min\n" + numbered(3 * jobs, 15'000, 1, constraints)), options);
    // Two jobs have each due time. Their first tasks are 6 apart, and the waits make up for 2.
    CHECK(answer.cost == whole(4 * jobs / 2));
}

TEST_CASE("the search on trees settles a long chain of tight constraints in one visit") {
    constexpr int stops = 60;
    std::string constraints = "  start: {function: (x0 - 17) % 100}\n";
    for (int stop = 1; stop < stops; ++stop) {
        constraints += fmt::format("  run{0}: {{require: (x{0} - x{1} - 7) % 100 <= 3}}\n"
                                   "  hold{0}: {{function: (x{0} - x{1} - 7) % 100}}\n",
                                   stop, stop - 1);
    }
    SolveOptions options = options_for("chains");
    options.limits.max_cycles = 40;
    CHECK(simulate(read("objective: min\n" + numbered(stops, 99, 1, constraints)), options).cost ==
          whole(0));
}

TEST_CASE("a dive fixes shared variables between its rounds of relaxed bids") {
    constexpr int items = 24;
    std::string constraints =
        fmt::format("  fits: {{require: \"sum([{}]) <= 141\", agent: lorry}}\n",
                    listed(items, "({1} * 2 + 9) * x{0}"));
    for (int item = 0; item < items; ++item) {
        constraints +=
            fmt::format("  gain{0}: {{function: -{1} * x{0}}}\n", item, 20 + item * item % 17);
    }
    SolveOptions options = options_for("prices");
    std::size_t fixings = 0;
    options.on_message = [&](const SentMessage& message, const Roster& /*roster*/) {
        if (message.name == "offer" && std::get<std::uint64_t>(message.items[0].content) == 0) {
            fixings += std::get<PartialAssignment>(message.items[2].content).size();
        }
    };
    CHECK(simulate(read("objective: min\n" + numbered(items, 1, 2, constraints)), options).cost);
    CHECK(fixings > 0);
}

TEST_CASE("auto gives a schedule a bound, and a plan where only prices can find room") {
    // All want to start last, and the crane can only delay them.
    constexpr int tasks = 24;
    std::string constraints =
        fmt::format("  crane: {{require: \"no_overlap([{}], [{}])\", agent: operator}}\n",
                    listed(tasks, "x{0}"), listed(tasks, "2"));
    for (int task = 0; task < tasks; ++task) {
        constraints += fmt::format("  pay{0}: {{function: 50 - x{0}}}\n", task);
    }
    SolveOptions options;
    options.limits.max_cycles = 1'500;
    const Answer answer =
        simulate(read("objective: min\n" + numbered(tasks, 50, 2, constraints)), options);
    constexpr std::int64_t optimum = std::int64_t{tasks} * (tasks - 1);
    CHECK(answer.cost.value() < whole(optimum * 11 / 10));
    CHECK(whole(optimum * 9 / 10) < answer.bound.value());
}

TEST_CASE("auto plans a few tasks on a long horizon, with a distance that only a tower knows") {
    std::string constraints = "  crane: {require: \"no_overlap([x0, x2], [5, 5])\"}\n"
                              "  apart: {require: abs(x0 - x1) >= 40, agent: tower}\n";
    for (int task = 0; task < 3; ++task) {
        constraints += fmt::format("  pay{0}: {{function: abs(x{0} - 70000)}}\n", task);
    }
    SolveOptions options;
    options.limits.max_cycles = 60;
    const Answer answer =
        simulate(read("objective: min\n" + numbered(3, 100'000, 2, constraints)), options);
    CHECK(answer.cost.value() < whole(100));
}

TEST_CASE("a cycle of precedences is explained by prices, without the costs") {
    constexpr int tasks = 30;
    std::string constraints = fmt::format("  crane: {{require: \"no_overlap([{}], [{}])\"}}\n",
                                          listed(tasks, "x{0}"), listed(tasks, "3"));
    constraints += "  first: {require: x0 < x1}\n  second: {require: x1 < x0}\n"
                   "  pay: {function: x5}\n";
    SolveOptions options;
    options.explains = true;
    const Problem problem = read("objective: min\n" + numbered(tasks, 400, 2, constraints));
    std::set<std::string> names;
    const Answer answer = simulate(problem, options);
    for (const ConstraintId id : answer.explanation.value().constraints) {
        names.insert(problem.constraints[id].name);
    }
    CHECK(names == std::set<std::string>{"first", "second"});
}

TEST_CASE("annealing heats up only once better plans stop coming") {
    Annealing annealing(2);
    Random random(1);
    const auto largest_allowance = [&](Weight fall) {
        Weight largest = 0;
        for (Weight step = 0; step < 3'000; ++step) {
            const Weight weight = 1'000'000 - fall * step - (fall == 0 ? 10'000 : 0);
            largest = std::max(largest, annealing.draw_limit(weight, random) - weight);
        }
        return largest;
    };
    CHECK(largest_allowance(1) < 20);
    CHECK(largest_allowance(0) > 100);
}

TEST_CASE("auto prices a small linear problem with large domains and a generous big M") {
    const Answer answer = simulate(
        read("objective: min\ndomains: {d: {values: [0 .. 1000000]}, b: {values: [0, 1]}}\n"
             "variables: {x: {domain: d, agent: p}, open: {domain: b, agent: p}, y: {domain: d, "
             "agent: q}}\n"
             "constraints:\n  gate: {require: x <= 10000000 * open}\n  need: {require: x + 2 * y "
             "== 7}\n"
             "  fee: {function: 100 * open}\n  pay: {function: y}\n"),
        {});
    CHECK((answer.status == Status::optimal && answer.cost == whole(100)));
    CHECK(answer.algorithm == "prices");
}

TEST_CASE("a stop at any cycle keeps a plan that all parties have had") {
    const Problem problem = depots(6, 8);
    std::optional<Cost> best;
    for (std::uint64_t cycles = 20; cycles < 120; cycles += 3) {
        SolveOptions options = options_for("chains");
        options.limits.max_cycles = cycles;
        const Answer answer = simulate(problem, options, "uniform:0..9");
        INFO(cycles);
        REQUIRE((!best || answer.cost));
        best = answer.cost;
    }
    CHECK(best);
}

TEST_CASE("findings keep all parts of the two lightest solutions") {
    const auto part = [](std::uint32_t agent) {
        return std::vector{Assignment{AgentId{agent}, Value{0}}};
    };
    Findings findings{.latest = {{5, part(0)}, {7, part(0)}}};
    findings.add({.latest = {{7, part(1)}, {9, part(1)}}});
    CHECK((findings.latest.size() == 2 && findings.latest[5].size() == 1 &&
           findings.latest[7].size() == 2));
}

TEST_CASE("the linear engine repeats exactly, and leaves signals alone") {
    const auto handler = std::signal(SIGINT, SIG_IGN);
    SolveOptions options = options_for("prices");
    options.limits.max_cycles = 60;
    const Problem problem = read(numbered(
        24, 1, 2,
        fmt::format(
            "  fits: {{require: \"sum([{}]) <= 141\"}}\n  gain: {{function: \"sum([{}])\"}}\n",
            listed(24, "({1} * 2 + 9) * x{0}"), listed(24, "-{1} * {1} * x{0}"))));
    CHECK(transcribe(problem, options).lines == transcribe(problem, options).lines);
    CHECK(std::signal(SIGINT, handler) == SIG_IGN);
}

TEST_CASE("auto gives a joint plan to the engines, and widens their rounds on a slow link") {
    Shape shape{.actors = 300,
                .components = 1,
                .constraints = 500,
                .incidences = 2'000,
                .largest_domain = 10,
                .most_tuples = 1e9,
                .elimination = out_of_reach,
                .clauses = 1e5,
                .wide = 400,
                .owners = 3};
    const auto first_stage = [&](Steps delay) {
        return automatic::private_strategy_for(shape, {.is_optimised = true}, delay, {})
            .stages.front();
    };
    CHECK(first_stage(0).algorithm == "prices");
    CHECK(first_stage(0).settings.at("width") == "2");
    CHECK(first_stage(20e6).settings.at("width") == "20");
    shape.schedules = shape.nonlinear = 2;
    CHECK(first_stage(0).algorithm == "chains");
    shape.owners = 1;
    CHECK(first_stage(0).algorithm == "chains");
    shape.logical = 1;
    CHECK(first_stage(0).algorithm == "chains");
    shape.schedules = 0;
    CHECK(first_stage(0).algorithm == "cores");
    shape.cost_terms = 100;
    CHECK(first_stage(0).algorithm == "prices");
}

} // namespace discsp::test
