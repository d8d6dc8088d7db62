#include "problems/model/checker.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/transcript.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

#include <set>

namespace discsp::test {
namespace {

/// Random expressions on five variables, of every kind that the engine encodes.
class Formulas {
public:
    explicit Formulas(std::uint64_t seed) : random_(seed) {}

    std::string number(int depth) {
        if (depth == 0) {
            return random_.one_in(4) ? std::to_string(random_.below(4)) : variable();
        }
        return filled(
            pick({"(N + N)", "(N - N)", "(3 * N)", "(N * -2)", "(N * N)", "sum([N, N, N])",
                  "abs(N)", "min(N, N)", "max(N, N, N)", "(N if C else N)", "(C)",
                  "count([N, N, N], N)", "[N, N, N][abs(N) % 4]", "(N // 2)", "(N % 3)",
                  "(N and N)", "(-N)", "int(N / 2)"}),
            depth);
    }

    std::string condition(int depth) {
        return filled(depth == 0
                          ? pick({"(V < V)", "(V == 1)"})
                          : pick({"(N < N)", "(N <= N <= N)", "(N == N)", "(N != N)", "(N > N)",
                                  "(N >= N)", "(not C)", "(C and C)", "(C or C)", "(C if C else C)",
                                  "(N in [N, N])", "(N not in [N, 2])", "all_different(N, N, N)",
                                  "any([C, N])", "bool(N)", "no_overlap([V, V, N], [1, 2, abs(V)])",
                                  "cumulative([V, V, N], [2, abs(V), 1], [1, 2, abs(V)], N)"}),
                      depth);
    }

private:
    std::string variable() { return pick({"a", "b", "c", "d", "e"}); }

    std::string pick(const std::vector<std::string>& some) {
        return some[random_.below(some.size())];
    }

    std::string filled(const std::string& pattern, int depth) {
        std::string text;
        for (const char letter : pattern) {
            text += letter == 'N'   ? number(depth - 1)
                    : letter == 'C' ? condition(depth - 1)
                    : letter == 'V' ? variable()
                                    : std::string(1, letter);
        }
        return text;
    }

    Random random_;
};

std::string five_variables(const std::string& constraints) {
    return "domains: {r: {values: [-1 .. 2]}, l: {values: [3, 0, 1]}}\n"
           "variables: {a: {domain: r, agent: p}, b: {domain: l, agent: p}, c: {domain: r, agent: "
           "q},"
           " d: {domain: l, agent: q}, e: {domain: r, agent: s}}\nconstraints:\n" +
           constraints;
}

/// `count` variables from 0 to `most`, dealt to `agents` in turn.
std::string numbered(int count, int most, int agents, const std::string& constraints) {
    std::string text = fmt::format("domains: {{d: {{values: [0 .. {}]}}}}\nvariables:\n", most);
    for (int at = 0; at < count; ++at) {
        text += fmt::format("  x{}: {{domain: d, agent: p{}}}\n", at, at % agents);
    }
    return text + "constraints:\n" + constraints;
}

std::string listed(int count, const std::string& pattern) {
    std::string text;
    for (int at = 0; at < count; ++at) {
        text += (at > 0 ? ", " : "") + fmt::format(fmt::runtime(pattern), at, at % 7 + 1);
    }
    return text;
}

} // namespace

TEST_CASE("cores decides random formulas as brute force does, and each core that it sends holds") {
    std::size_t cores = 0;
    std::size_t satisfiable = 0;
    constexpr std::uint64_t problems = 400;
    for (std::uint64_t seed = 1; seed <= problems; ++seed) {
        Formulas formulas(seed);
        std::string constraints;
        for (const char* const holder : {", agent: p", ", agent: s", ""}) {
            constraints += fmt::format("  c{}: {{require: \"{}\"{}}}\n", constraints.size(),
                                       formulas.condition(1 + static_cast<int>(seed % 3)), holder);
        }
        INFO(constraints);
        const Problem problem = read(five_variables(constraints));
        const std::vector<Solution> solutions = all_solutions(problem);
        SolveOptions options = options_for("cores");
        options.on_message = [&](const SentMessage& message, const Roster& roster) {
            cores += message.name == "core" ? 1U : 0U;
            const auto is_inside = [&](const Solution& solution) {
                return std::ranges::all_of(message.items, [&](const SentMessage::Item& side) {
                    return std::ranges::all_of(
                        std::get<PartialAssignment>(side.content), [&](Assignment bound) {
                            const Value value = solution[roster[bound.agent].variable.value()];
                            return side.name == "at_least" ? value >= bound.value
                                                           : value <= bound.value;
                        });
                });
            };
            REQUIRE((message.name != "core" || std::ranges::none_of(solutions, is_inside)));
        };
        REQUIRE(simulate(problem, options).status ==
                (solutions.empty() ? Status::unsatisfiable : Status::solved));
        satisfiable += solutions.empty() ? 0U : 1U;
    }
    CHECK((cores > problems / 4 && satisfiable > problems / 4 && satisfiable < problems));
}

TEST_CASE("the engine forbids exactly the tuples that a formula does") {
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
            REQUIRE((simulate(problem, options_for("cores")).status == Status::solved) ==
                    check(open, tuple).violated.empty());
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
    const Answer answer = simulate(read(text), options_for("cores"));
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
