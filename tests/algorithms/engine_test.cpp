#include "problems/model/checker.hpp"
#include "tests/support/formulas.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/transcript.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

#include <set>

namespace discsp::test {

TEST_CASE("the engines forbid exactly the tuples that a formula does") {
    for (std::uint64_t seed = 1; seed <= 150; ++seed) {
        const std::string formula = Formulas(seed).condition(2);
        INFO(formula);
        const Problem open = read(five_variables("  f: {require: \"" + formula + "\"}\n"));
        Random random(seed);
        for (int trial = 0; trial < 8; ++trial) {
            Solution tuple;
            std::string fixed;
            for (const Variable& variable : open.variables) {
                const Value value =
                    tuple[tuple.add(id_at<Value>(random.below(variable.domain->size())))];
                fixed += fmt::format("  {0}_is: {{require: {0} == {1}}}\n", variable.name,
                                     to_text(variable.domain->literal(value)));
            }
            const Problem problem =
                read(five_variables(fmt::format("{}  f: {{require: \"{}\"}}\n", fixed, formula)));
            for (const char* const algorithm : {"cdcl", "cores", "prices", "pooled"}) {
                REQUIRE(
                    simulate(problem, options_for(algorithm)).status ==
                    (check(open, tuple).violated.empty() ? Status::solved : Status::unsatisfiable));
            }
        }
    }
}

TEST_CASE("an engine keeps a constraint's shape, so its tuples are never tried") {
    const auto [text, status] = GENERATE(table<std::string, Status>({
        {numbered(13, 11, 1, "  c: {require: \"all_different(" + listed(13, "x{0}") + ")\"}"),
         Status::unsatisfiable},
        {numbered(60, 9, 2,
                  "  c: {require: \"-2 * sum([" + listed(60, "{1} * x{0}") + "]) == -2002\"}"),
         Status::solved},
        {numbered(12, 50, 3,
                  "  c: {require: \"no_overlap([" + listed(12, "x{0}") + "], [" +
                      listed(12, "{1}") + "])\"}"),
         Status::solved},
    }));
    const Answer answer = simulate(read(text), options_for(GENERATE("cdcl", "cores")));
    CHECK(answer.status == status);
    CHECK(answer.metrics.tally.checks < 100);
}

TEST_CASE("a chain moves what no party could alone, and names only shared variables") {
    // Only one party may have the tool, and the one that has it at first gains least by it.
    const Problem problem =
        read("objective: min\ndomains: {d: {values: [0, 1]}}\nvariables:\n"
             "  p_has: {domain: d, agent: p, initial_value: 1}\n  p_hires: {domain: d, agent: p, "
             "initial_value: 0}\n"
             "  q_has: {domain: d, agent: q, initial_value: 0}\n  q_hires: {domain: d, agent: q, "
             "initial_value: 1}\n"
             "constraints:\n  one: {require: p_has + q_has <= 1}\n"
             "  p_needs: {require: p_has + p_hires >= 1}\n  p_pays: {function: 2 * p_hires}\n"
             "  q_needs: {require: q_has + q_hires >= 1}\n  q_pays: {function: 9 * q_hires}\n");
    SolveOptions options = options_for("chains");
    std::set<std::string> named;
    std::vector<std::uint64_t> weights;
    options.on_message = [&](const SentMessage& message, const Roster& roster) {
        for (const SentMessage::Item& item : message.items) {
            if (const auto* const values = std::get_if<PartialAssignment>(&item.content)) {
                for (const Assignment& each : *values) {
                    named.insert(name_of(roster[each.agent], problem));
                }
            } else if (message.name == "ruling" && item.name == "weight") {
                weights.push_back(std::get<std::uint64_t>(item.content));
            }
        }
    };
    CHECK(simulate(problem, options).cost == Cost(std::int64_t{2}));
    CHECK(weights.at(0) == 9);
    CHECK(named == std::set<std::string>{"p_has", "q_has"});
}

TEST_CASE("the global constraints and elements mean what the manual says") {
    const auto [formula, solutions] = GENERATE(table<std::string, std::size_t>({
        {"no_overlap([x, y, z], [1, 1, 1])", 6},
        {"no_overlap([x, y], [2, 0]) and z == 0", 9},
        {"cumulative([x, y, z], [2, 2, 2], [1, 1, 1], 2)", 12},
        {"count([x, y, z], 2) == 2", 6},
        {"[4, 7][x] > 0 and y == z", 6},
        {"[y, z, 5][x] == 5", 9},
    }));
    INFO(formula);
    CHECK(all_solutions(read(xyz("  c: {require: \"" + formula + "\"}"))).size() == solutions);
    CHECK(all_solutions(read(xyz("  c: {function: \"[4, 7][x]\"}"))).size() == 18);
    CHECK_THAT(error_of([] { read(xyz("  c: {require: \"no_overlap([x, y], [1])\"}")); }),
               Catch::Contains("differ in length"));
    CHECK_THAT(error_of([] { read(xyz("  c: {require: \"count(x, 1)\"}")); }),
               Catch::Contains("count() takes 1 list first"));
}

} // namespace discsp::test
