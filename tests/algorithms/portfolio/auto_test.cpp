#include "actors/in_process/actor_runtime.hpp"
#include "algorithms/protocols/catalogue.hpp"
#include "algorithms/runtime/simulator/simulator.hpp"
#include "algorithms/solve/portfolio/private_strategy.hpp"
#include "algorithms/solve/portfolio/schedule.hpp"
#include "problems/generators/generators.hpp"
#include "tests/support/formulas.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/transcript.hpp"

#include <catch2/catch.hpp>
#include <fmt/format.h>

#include <set>

namespace discsp::test {
namespace {

/// A simulator that keeps a record of each run, and lets a test change how it ended.
struct StageLog final : Runtime {
    [[nodiscard]] std::string_view name() const override { return "sim"; }

    Outcome run(Run run) override {
        run_options.push_back(run.run_options);
        names.emplace_back(run.run_options.algorithm->name);
        sizes.push_back(run.agents.size());
        Outcome outcome = Simulator(std::nullopt).run(std::move(run));
        messages += last_messages = outcome.tally.messages;
        cycles += outcome.cycles.value();
        after(outcome);
        return outcome;
    }

    std::function<void(Outcome&)> after = [](Outcome& /*outcome*/) {};
    std::vector<RunOptions> run_options;
    std::vector<std::string> names;
    std::vector<std::size_t> sizes;
    std::uint64_t messages = 0;
    std::uint64_t last_messages = 0;
    std::uint64_t cycles = 0;
};

Problem weighted_clique(std::size_t size, std::size_t colours, std::uint64_t seed = 1) {
    Problem problem = generate_colouring({size, size * (size - 1) / 2, colours, false}, seed);
    set_penalties(problem, 9, seed);
    return problem;
}

/// The first slice that `is_due` tells of `tally` and is interrupted. Gives the progress that was
/// then shown, and the answer.
std::pair<Standing, Answer> stopped_after_telling(const Tally& tally,
                                                  bool (*is_due)(const StageLog&)) {
    SolveOptions options;
    Standing shown;
    options.on_progress = [&](const Standing& standing) { shown = standing; };
    StageLog log;
    std::optional<Standing> told;
    log.after = [&](Outcome& outcome) {
        if (is_due(log)) {
            log.run_options.back().on_progress(tally);
            told = shown;
            outcome = {Ending::interrupted, {}, {}, {}, {}};
        }
    };
    Answer answer = solve(weighted_clique(20, 4), options, log);
    return {told.value(), std::move(answer)};
}

void place_beside(Problem& problem, const Problem& other) {
    const std::size_t offset = problem.variables.size();
    for (const Variable& variable : other.variables) {
        problem.add_variable(fmt::format("v{}", problem.variables.size()), variable.domain);
    }
    for (Constraint constraint : other.constraints) {
        for (VariableId& variable : constraint.scope) {
            variable = id_at<VariableId>(index_of(variable) + offset);
        }
        problem.constraints.add(std::move(constraint));
    }
    problem.objective = other.objective;
}

std::string stages_of(const automatic::Strategy& strategy) {
    std::vector<std::string_view> names;
    for (const automatic::Stage& stage : strategy.stages) {
        CHECK(std::ranges::count(automatic::repertoire, stage.algorithm) == 1);
        names.push_back(find_algorithm(stage.algorithm).name);
    }
    return fmt::to_string(fmt::join(names, " "));
}

} // namespace

TEST_CASE("auto: each rule names its algorithms") {
    const ObjectiveScale hard;
    const ObjectiveScale costs{.is_optimised = true};
    const auto relaxed = [](Relaxation mode) {
        return ObjectiveScale::of({}, Objective::satisfy, mode);
    };
    const auto shape = [](std::size_t actors, std::size_t domain, double elimination) {
        return Shape{actors, 1, actors, 2 * actors, domain, 9, 5, elimination};
    };
    const auto stages = [](const Shape& of, const ObjectiveScale& objective_scale) {
        return stages_of(automatic::strategy_for(of, objective_scale));
    };
    const Shape wide = shape(50, 3, out_of_reach);
    CHECK(stages(shape(50, 3, 1e5), hard) == "dpop");
    CHECK(stages(shape(100'000, 3, 1e7), costs) == "dpop");
    CHECK(stages(wide, hard) == "conflict-walk afc-tree awc");
    CHECK(stages(shape(50, 3, 1e8), hard) == "conflict-walk afc-tree awc dpop");
    CHECK(stages(shape(50, 500, out_of_reach), hard) == "conflict-walk afc-tree awc aas1");
    CHECK(stages(shape(5'000, 3, out_of_reach), hard) == "conflict-walk abt awc");
    Shape dense = shape(5'000, 3, out_of_reach);
    dense.incidences = 5 * dense.actors;
    CHECK(stages(dense, hard) == "abt conflict-walk awc");
    CHECK(stages(shape(5, 1'000'000, out_of_reach), hard) == "aas1");
    CHECK(stages(shape(5, 1'000'000, out_of_reach), costs) == "wdmac");
    CHECK(stages(wide, costs) ==
          "gdba maxsum dsa-sdp conflict-walk afc-tree awc pt-fb bnb-adopt afb");
    CHECK(stages(shape(5'000, 3, out_of_reach), costs) == "dsa dsa-sdp conflict-walk abt awc");
    CHECK(stages(wide, relaxed(Relaxation::count)) == "gdba maxsum dsa-sdp pt-fb bnb-adopt afb");
    CHECK(stages(wide, relaxed(Relaxation::maximal)) == "syncbb iterative-dba");
    CHECK(stages(wide, relaxed(Relaxation::hierarchical)) == "incremental-relaxation");

    Shape teams = wide;
    teams.owners = 3;
    CHECK(stages(teams, hard) == "conflict-walk cdcl afc-tree awc");
    CHECK(stages(teams, costs) == "cdcl prices gdba");
    CHECK(stages_of(automatic::strategy_for(teams, costs, true)) == "prices gdba cores cdcl");
    teams.copies = 10;
    CHECK(stages(teams, costs) == "prices gdba cdcl");
    teams.copies = 0;
    teams.wide = teams.nonlinear = 50;
    CHECK_THAT(stages(teams, costs), Catch::StartsWith("cdcl chains gdba maxsum "));
    teams.owners = 20;
    CHECK_THAT(stages(teams, costs), Catch::Contains(" afc-tree cdcl awc "));
    teams.cost_terms = 100;
    CHECK_THAT(stages(teams, costs), !Catch::Contains("cdcl"));
    teams.cost_terms = 0;
    teams.most_tuples = 1e9;
    CHECK_THAT(stages(teams, hard), Catch::StartsWith("conflict-walk cdcl "));
    teams.clauses_beside_sums = 1e8;
    CHECK_THAT(stages(teams, hard), !Catch::Contains("cdcl"));
    teams.clauses_beside_sums = 0;
    teams.actors = teams.owners = 300;
    CHECK_THAT(stages(teams, hard), !Catch::Contains("cdcl"));
}

TEST_CASE("auto: on logic, a planner waits for the stage that learns clauses") {
    Shape logic{50, 1, 50, 100, 3, 9, 5, out_of_reach};
    logic.owners = 3;
    logic.logical = 10;
    const auto slices_before_planner = [&](automatic::Strategy strategy) {
        automatic::Schedule schedule(std::move(strategy), logic);
        std::map<std::string_view, int> slices;
        while (!slices.contains("prices")) {
            if (const auto slice = schedule.next(true)) {
                ++slices[slice->stage->algorithm];
                schedule.record({Ending::cycle_limit, {}, {}, {}, {}}, false);
            }
        }
        return slices;
    };
    const ObjectiveScale costs{.is_optimised = true};
    CHECK(slices_before_planner(automatic::strategy_for(logic, costs))["cdcl"] >= 2);
    auto in_private = slices_before_planner(automatic::private_strategy_for(logic, costs, 0, {}));
    CHECK((in_private["cores"] >= 1 && in_private["cdcl"] == 0));
}

TEST_CASE("auto: a later slice has more cycles, and is held to about the work of its budget") {
    const Shape shape{50, 1, 50, 100, 3, 9, 5, out_of_reach};
    automatic::Schedule schedule(automatic::strategy_for(shape, {}), shape);
    std::vector<automatic::Schedule::Slice> slices;
    while (slices.size() < 2) {
        if (const auto slice = schedule.next(false)) {
            if (slice->stage->algorithm == "awc") {
                slices.push_back(*slice);
            }
            schedule.record({Ending::cycle_limit, {}, {}, {}, {}}, false);
        }
    }
    CHECK(slices[1].cycles > slices[0].cycles);
    CHECK(slices[1].most_work < slices[0].most_work);
}

TEST_CASE("auto: with many costs, a planner follows the first short slice of cdcl at once") {
    Shape shape{50, 1, 50, 100, 3, 9, 5, out_of_reach};
    shape.owners = 3;
    shape.logical = shape.cost_terms = 100;
    automatic::Schedule schedule(automatic::strategy_for(shape, {.is_optimised = true}), shape);
    CHECK(schedule.next(false).value().stage->algorithm == "cdcl");
    schedule.record({Ending::cycle_limit, {}, {}, {}, {}}, true);
    CHECK(schedule.next(true).value().stage->algorithm == "prices");
}

TEST_CASE("auto: where variables are hidden and costs are many, chains run long before cores") {
    Shape shape{50, 1, 50, 100, 3, 9, 5, out_of_reach};
    shape.owners = 3;
    shape.copies = 10;
    shape.wide = shape.nonlinear = shape.cost_terms = 100;
    Privacy hiding;
    hiding.against_shared = hiding.against_all = "a variable is hidden";
    automatic::Schedule schedule(
        automatic::private_strategy_for(shape, {.is_optimised = true}, 0, hiding), shape);
    int slices_of_chains = 0;
    for (std::string_view last; last != "cores";) {
        if (const auto slice = schedule.next(true)) {
            last = slice->stage->algorithm;
            slices_of_chains += last == "chains" ? 1 : 0;
            schedule.record({Ending::cycle_limit, {}, {}, {}, {}}, true);
        }
    }
    CHECK(slices_of_chains > 1);
}

TEST_CASE("auto: a private run keeps cdcl for a problem that has long had no solution") {
    Shape shape{50, 1, 50, 100, 3, 9, 5, out_of_reach};
    shape.owners = 3;
    const automatic::Stage last = automatic::private_strategy_for(shape, {}, 0, {}).stages.back();
    CHECK((last.algorithm == "cdcl" && last.rounds_to_wait == 3));
    CHECK(last.pace == automatic::Stage::Pace::until_solved);
    Privacy hiding;
    hiding.against_shared = hiding.against_all = "a variable is hidden";
    CHECK_THAT(stages_of(automatic::private_strategy_for(shape, {}, 0, hiding)),
               !Catch::Contains("cdcl"));
}

TEST_CASE("auto: a narrow problem takes one run, however many components it has") {
    Problem problem;
    const Problem triangle = weighted_clique(3, 2);
    for (int copies = 0; copies < 300; ++copies) {
        place_beside(problem, triangle);
    }
    StageLog log;
    const Answer answer = solve(problem, {}, log);
    CHECK(log.names == std::vector<std::string>{"dpop"});
    CHECK(answer.choice == "dpop, as its tables are small at induced width 2");
    CHECK(answer.status == Status::optimal);
    CHECK(answer.cost.value().widened() ==
          300 * simulate(triangle, options_for("syncbb")).cost.value().widened());
}

TEST_CASE("auto: a complete search proves what the walk cannot, and the metrics add up") {
    Problem problem = generate_random({14, 10, 0.7, 0.45}, 1);
    StageLog log;
    const Answer answer = solve(problem, {}, log);
    CHECK(log.names == std::vector<std::string>{"conflict-walk", "afc-tree", "cdcl"});
    CHECK((answer.status == Status::unsatisfiable && answer.algorithm == "cdcl"));
    CHECK(answer.metrics.tally.messages == log.messages);
    CHECK(answer.metrics.cycles == log.cycles);
    CHECK(simulate(problem, {}).metrics.tally.checks == answer.metrics.tally.checks);
}

TEST_CASE("auto: wide components are solved apart, under a bound on their total") {
    const Problem first = weighted_clique(8, 7, 1);
    const Problem second = weighted_clique(3, 2, 2);
    Problem problem;
    std::int64_t optimum = 0;
    for (const Problem* const part : {&first, &second, &first}) {
        place_beside(problem, *part);
        optimum += static_cast<std::int64_t>(
            simulate(*part, options_for("syncbb")).cost.value().widened());
    }
    StageLog log;
    SolveOptions options;
    std::set<AgentId> senders;
    options.on_message = [&](const SentMessage& message, const Roster& roster) {
        senders.insert(roster[message.from].owner);
    };
    const Answer answer = solve(problem, options, log);
    CHECK((answer.status == Status::optimal && answer.cost == Cost(optimum)));
    CHECK(std::set(log.sizes.begin(), log.sizes.end()) == std::set<std::size_t>{3, 8});
    CHECK(senders.size() == problem.agents.size());
    CHECK_THAT(answer.choice, Catch::EndsWith("in the hardest of 3 components"));

    problem.upper_bound = Cost(optimum);
    CHECK(simulate(problem, {}).status == Status::unsatisfiable);
    problem.upper_bound = Cost(optimum + 1);
    CHECK(simulate(problem, {}).cost == Cost(optimum));
}

TEST_CASE("auto: a later stage must beat the best solution, which outlives any stop") {
    const Ending ending = GENERATE(Ending::timeout, Ending::interrupted, Ending::nodes_lost);
    StageLog log;
    Weight first_best = infinite;
    log.after = [&](Outcome& outcome) {
        first_best = std::min(first_best, log.names.size() == 1 ? outcome.tally.best : infinite);
        if (log.names.size() == 2) {
            outcome = {ending, {}, {}, {}, {}};
            outcome.loss = ending == Ending::nodes_lost
                               ? std::make_exception_ptr(std::runtime_error("lost"))
                               : nullptr;
        }
    };
    const Answer answer = solve(weighted_clique(20, 4), {}, log);
    REQUIRE(log.names == std::vector<std::string>{"gdba", "maxsum"});
    CHECK(log.run_options[1].context->goal.necessary == first_best);
    CHECK((answer.status == Status::feasible && answer.ending == ending));
    CHECK(answer.cost == Cost(static_cast<std::int64_t>(first_best)));
    CHECK(answer.bound.value() < answer.cost.value());
}

TEST_CASE("auto: progress in a later stage shows the best of the earlier ones") {
    const auto [shown, answer] = stopped_after_telling(
        {.bound = 7}, [](const StageLog& log) { return log.names.size() == 2; });
    CHECK(shown.best == answer.cost);
    CHECK(shown.bound == Cost(std::int64_t{7}));
    CHECK(shown.tally.messages == answer.metrics.tally.messages);
}

TEST_CASE("auto: on a large problem the search goes on from where the walk stopped") {
    StageLog log;
    log.after = [&](Outcome& outcome) {
        if (log.names.size() <= 2) {
            outcome.ending = Ending::cycle_limit;
            outcome.values.front() = no_value; // so that it is no solution
        }
    };
    const Answer answer = solve(generate_colouring({2'100, 4'200, 5, true}, 1), {}, log);
    CHECK(log.names == std::vector<std::string>{"conflict-walk", "abt", "awc"});
    CHECK(answer.status == Status::solved);
    CHECK(log.last_messages <= 2 * 4'200 + 100); // hardly more than the first values
}

TEST_CASE("auto: a small contradiction in a large, dense problem is found before any walk") {
    StageLog log;
    const Answer answer = solve(generate_colouring({2'500, 5'000, 2, false}, 1), {}, log);
    CHECK(log.names == std::vector<std::string>{"abt"});
    CHECK(answer.status == Status::unsatisfiable);
}

TEST_CASE("auto: a walk that goes first on a large problem is cut short if it gets nowhere") {
    StageLog log;
    const Answer answer = solve(generate_colouring({4'000, 6'000, 2, false}, 1), {}, log);
    CHECK(log.names == std::vector<std::string>{"conflict-walk", "abt"});
    CHECK(answer.status == Status::unsatisfiable);
    CHECK(answer.metrics.cycles < log.run_options.front().limits.max_cycles / 4);
}

TEST_CASE("auto: most of the work goes to the first choice, and then to whatever improves") {
    const Shape wide{50, 1, 50, 100, 3, 9, 5, out_of_reach};
    const auto share_of = [&](std::string_view favourite, bool has_solution) {
        automatic::Schedule schedule(automatic::strategy_for(wide, {.is_optimised = true}), wide);
        double own = 0;
        double all = 0;
        for (int round = 0; round < 8; ++round) {
            while (const auto slice = schedule.next(has_solution)) {
                const bool is_it = slice->stage->algorithm == favourite;
                const double work =
                    100 * static_cast<double>(slice->cycles) * slice->stage->per_message;
                all += work;
                own += is_it ? work : 0;
                schedule.record(
                    {Ending::cycle_limit, {}, {.messages = 100 * slice->cycles}, {}, {}},
                    has_solution && is_it);
            }
        }
        return own / all;
    };
    CHECK(share_of("gdba", false) > 0.7);
    CHECK(share_of("afb", false) < 0.1);
    CHECK(share_of("afb", true) > 0.7);
}

TEST_CASE("auto: a slice ends at its share of work, however few cycles it has had") {
    const Shape wide{50, 1, 50, 100, 3, 9, 5, out_of_reach};
    automatic::Schedule schedule(automatic::strategy_for(wide, ObjectiveScale()), wide);
    CHECK(schedule.next(false).value().most_work < automatic::Schedule::endless);

    struct Rationing final : Runtime {
        [[nodiscard]] std::string_view name() const override { return inner->name(); }
        Outcome run(Run run) override {
            run.run_options.most_work = 10'000;
            return inner->run(std::move(run));
        }
        Runtime* inner = nullptr;
    } rationing;
    Simulator simulator;
    ActorRuntime actors(1);
    rationing.inner = GENERATE(false, true) ? static_cast<Runtime*>(&actors) : &simulator;
    const Answer answer =
        solve(generate_colouring({9, 36, 8, false}, 1), options_for("abt"), rationing);
    CHECK(answer.ending == Ending::cycle_limit);
    CHECK((answer.metrics.tally.work() > 10'000 && answer.metrics.tally.work() < 12'000));
}

TEST_CASE("auto: Max-Sum is damped lightly and heavily in turn, unless the user says how") {
    const auto dampings_under = [](const Settings::Values& settings) {
        StageLog log;
        std::vector<std::uint64_t> dampings;
        log.after = [&](Outcome& outcome) {
            if (log.names.back() == "maxsum") {
                dampings.push_back(log.run_options.back().settings.number("damping").value());
            }
            outcome.ending = dampings.size() == 2 ? Ending::interrupted : outcome.ending;
        };
        solve(weighted_clique(20, 4), options_for("auto", settings), log);
        return dampings;
    };
    CHECK(dampings_under({}) == std::vector<std::uint64_t>{50, 90});
    CHECK(dampings_under({{"damping", "70"}}) == std::vector<std::uint64_t>{70, 70});
}

TEST_CASE("auto: the limit of cycles is on all stages together") {
    SolveOptions options;
    options.limits.max_cycles = 200;
    StageLog log;
    const Answer answer = solve(weighted_clique(20, 4), options, log);
    CHECK(log.names.size() > 1);
    CHECK((answer.status == Status::feasible && answer.ending == Ending::cycle_limit));
    CHECK(answer.metrics.cycles == 200);
}

TEST_CASE("auto: a setting goes to the stages that take it, and the bounds are on the whole") {
    StageLog log;
    solve(generate_colouring({30, 300, 3, false}, 1), options_for("auto", {{"order", "file"}}),
          log);
    CHECK(log.run_options.back().settings.is("order", "file"));

    const Problem clique = weighted_clique(20, 4);
    StageLog brief;
    CHECK(solve(clique, options_for("auto", {{"sufficient", "500"}}), brief).status ==
          Status::feasible);
    CHECK(brief.names.size() == 1);
    CHECK(simulate(weighted_clique(3, 2), options_for("auto", {{"necessary", "1"}})).status ==
          Status::unsatisfiable);
    CHECK_THAT(error_of([&] {
                   simulate(clique, options_for("auto", {{"memroy", "1"}}));
               }),
               Catch::Contains("did you mean 'memory'"));
}

TEST_CASE("auto: a cost with too many tuples to try is bounded by intervals") {
    const std::string variables = "domains: {d: {values: [1 .. 100]}}\n"
                                  "variables: {a: &d {domain: d}, b: *d, c: *d, e: *d}\n";
    const auto floor_of = [&](const std::string& function) {
        const Problem problem = read(variables + "constraints:\n  k:\n    function: " + function);
        return Pricing(problem).objective_scale(Relaxation::none).floor;
    };
    CHECK(floor_of("max(a, b, c, e + 3)") == 4);
    CHECK(floor_of("|\n      n = a\n      if b > 50:\n        n = n - c\n      elif b > 100:\n"
                   "        return -500\n      return n + e\n") == -98);
    CHECK_THAT(error_of([&] { floor_of("a * b * c / (e - 1.5)"); }),
               Catch::Contains("its least must be found"));
}

TEST_CASE("auto: no engine is built for a problem that is easy, or too large to encode") {
    const auto among_three = [](Problem problem) {
        for (const VariableId id : problem.variables.ids()) {
            problem.variables[id].owner = id_at<AgentId>(index_of(id) % 3);
        }
        return problem;
    };
    StageLog log;
    const Answer easy = solve(among_three(generate_colouring({100, 300, 5, true}, 1)), {}, log);
    CHECK((easy.status == Status::solved && easy.choice.starts_with("conflict-walk, cdcl, ")));
    CHECK(std::ranges::count(log.names, "cdcl") == 0);

    StageLog of_products;
    solve(read(numbered(8, 299, 2, listed(8, "  c{0}: {{require: x{0} * x0 >= x7 + 50}}\n", ""))),
          {}, of_products);
    CHECK(of_products.names == std::vector<std::string>{"conflict-walk"});

    SolveOptions brief;
    brief.limits.max_cycles = 1;
    CHECK(simulate(among_three(generate_queens(100)), brief).choice.starts_with("conflict-walk, "));
}

TEST_CASE("auto: the cases of a forall count against elimination") {
    const auto first_stage = [](const std::string& cases) {
        StageLog log;
        solve(read("domains: {d: {values: [1 .. 9]}, e: {values: [1 .. " + cases +
                   "]}}\n"
                   "variables: {x: {domain: d}, y: {domain: d}, z: {domain: d}}\n"
                   "constraints: {c: {require: x + y + z + w > 0, forall: {w: e}}}"),
              {}, log);
        return log.names.front();
    };
    CHECK(first_stage("2") == "dpop");
    CHECK(first_stage("1000") == "conflict-walk");
}

TEST_CASE("auto: probes below the best cost raise the bound long before there is a proof") {
    const Problem problem = weighted_clique(16, 4);
    SolveOptions options;
    options.limits.max_cycles = 30'000;
    StageLog log;
    Weight refuted = 0;
    log.after = [&](Outcome& outcome) {
        if (outcome.ending == Ending::unsatisfiable) {
            CHECK(log.names.back() == "pt-fb");
            refuted = log.run_options.back().context->goal.necessary;
        }
    };
    const Answer answer = solve(problem, options, log);
    REQUIRE(answer.status == Status::feasible);
    CHECK(refuted > 0);
    CHECK_FALSE(answer.bound.value() < Cost(static_cast<std::int64_t>(refuted)));
    CHECK(answer.bound.value() < answer.cost.value());
}

} // namespace discsp::test
