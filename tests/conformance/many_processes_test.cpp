#include "actors/nodes/node_runtime.hpp"
#include "actors/parties/broker/party_broker.hpp"
#include "actors/parties/party/party.hpp"
#include "algorithms/runtime/simulator/simulator.hpp"
#include "problems/formats/yaml/writer.hpp"
#include "problems/model/checker.hpp"
#include "problems/model/split.hpp"
#include "tests/conformance/suite.hpp"
#include "tests/support/network.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/transcript.hpp"

#include <catch2/catch.hpp>

#include <future>
#include <map>

namespace discsp::test {
namespace {

void ignore(const std::string& /*text*/) {}

Problem generated(const Words& arguments) {
    return read(run(Words{"generate"} + arguments).out);
}

/// Each party has its own file, threads, actor systems and sockets.
Answer solve_privately(Problem whole, const SolveOptions& options, bool reveals_graph) {
    if (whole.agents.empty()) {
        whole.agents.add("nobody");
    }
    std::vector<Problem> parts = split(whole);
    std::vector<std::future<Answer>> parties;
    const auto start_parties = [&](const Address& broker) {
        for (Problem& part : parts) {
            part = read(write_yaml(part));
            parties.push_back(
                std::async(std::launch::async, join_parties, part,
                           JoinOptions{broker, {}, {}, {}, 0, 0, {}, ignore, {}, reveals_graph}));
        }
    };
    Answer answer = broker_parties(
        {{"127.0.0.1", 0}, {}, parts.size(), start_parties, ignore, ignore}, options);

    std::map<std::string, Value> values;
    std::map<std::string, ValueSet> sets;
    for (std::size_t at = 0; at < parts.size(); ++at) {
        const Answer own = parties[at].get();
        bool agrees = own.status == answer.status;
        for (const VariableId id : IdRange<VariableId>(own.solution ? own.solution->size() : 0)) {
            const Value value = (*own.solution)[id];
            agrees = agrees &&
                     values.emplace(parts[at].variables[id].name, value).first->second == value;
            if (own.solution_set) {
                const ValueSet& set = (*own.solution_set)[id];
                agrees =
                    agrees && sets.emplace(parts[at].variables[id].name, set).first->second == set;
            }
        }
        for (const ConstraintId id : own.explanation.value_or(Explanation()).constraints) {
            const auto same = std::ranges::find(whole.constraints, parts[at].constraints[id].name,
                                                &Constraint::name);
            answer.explanation->constraints.push_back(
                id_at<ConstraintId>(static_cast<std::size_t>(same - whole.constraints.begin())));
        }
        if (!agrees) {
            throw std::logic_error("the parties disagree on the result");
        }
    }
    if (answer.cost) {
        answer.solution.emplace();
        for (const Variable& variable : whole.variables) {
            answer.solution->add(values.at(variable.name));
        }
    }
    if (answer.cost && sets.size() == values.size()) {
        answer.solution_set.emplace();
        for (const Variable& variable : whole.variables) {
            answer.solution_set->add(sets.at(variable.name));
        }
    }
    return answer;
}

} // namespace

TEST_CASE("conformance: two node processes") {
    const Server first({"node"});
    const Server second({"node", "--threads", "2"});
    NodeRuntime nodes({first.address, second.address}, {},
                      [](const std::string& warning) { FAIL(warning); });
    check_conformance(problem_count(10), [&](std::uint64_t /*seed*/) {
        return TestBackend{[&](const Problem& problem, const SolveOptions& options) {
                               return solve(problem, options, nodes);
                           },
                           "--nodes NODE,NODE", false, false};
    });
}

TEST_CASE("conformance: private parties") {
    check_conformance(problem_count(20), [](std::uint64_t seed) {
        const bool reveals = seed % 3 == 0;
        return TestBackend{[=](const Problem& problem, const SolveOptions& options) {
                               return solve_privately(problem, options, reveals);
                           },
                           reveals ? "(by split, broker and join --reveal-graph)"
                                   : "(by split, broker and join)",
                           true, false};
    });
}

TEST_CASE("a private run with costs improves on its local search, or proves it best") {
    Problem problem = generated({"random", "--variables", "6", "--values", "12", "--density", "0.8",
                                 "--tightness", "0.95", "--penalty", "9", "--agents", "2"});
    Simulator simulator(std::nullopt);
    const Cost optimum = solve(problem, options_for("syncbb"), simulator).cost.value();
    const auto privately = [&](const SolveOptions& options) {
        Answer answer = solve_privately(problem, options, false);
        CHECK(answer.cost ==
              (answer.solution ? check(problem, *answer.solution).cost : std::nullopt));
        return answer;
    };
    const std::string patience = GENERATE("1", "1000");
    const Answer local = privately(options_for("gdba", {{"patience", patience}}));
    CHECK((local.cost == optimum) == (patience == "1000"));

    SolveOptions options = options_for("auto", {{"patience", patience}});
    const Answer both = privately(options);
    CHECK_THAT(both.choice, Catch::StartsWith("gdba, dpop in turn"));
    CHECK(both.status == Status::optimal);
    CHECK(both.cost == optimum);
    CHECK(both.metrics.tally.messages > local.metrics.tally.messages);

    problem.upper_bound = optimum;
    CHECK(privately(options).status == Status::unsatisfiable);
}

TEST_CASE("a private run that is stopped in its second search gives the solution of its first") {
    const Problem problem = generated(
        {"colouring", "--vertices", "40", "--edges", "160", "--penalty", "9", "--agents", "3"});
    const Answer local = solve_privately(problem, options_for("gdba", {{"patience", "50"}}), false);
    SolveOptions options = options_for("auto", {{"patience", "50"}});
    options.limits.max_cycles = 2 * local.metrics.tally.longest_chain;
    const Answer both = solve_privately(problem, options, false);
    CHECK(both.algorithm == "syncbb");
    CHECK(both.status == Status::feasible);
    CHECK(both.ending == Ending::cycle_limit);
    CHECK(both.solution == local.solution);
}

TEST_CASE("parties that reveal their graph have a tree solved as one") {
    const Problem tree = generated(
        {"colouring", "--vertices", "100", "--edges", "99", "--penalty", "9", "--agents", "2"});
    const Answer revealed = solve_privately(tree, {}, true);
    CHECK(revealed.choice == "dpop, as its tables are small at induced width 1");
    CHECK(revealed.status == Status::optimal);
    CHECK_THAT(solve_privately(tree, {}, false).choice, Catch::StartsWith("gdba, syncbb"));
}

} // namespace discsp::test
