#include "algorithms/engine/cdcl/propagator.hpp"
#include "algorithms/engine/sat/sums.hpp"
#include "algorithms/engine/sat/tables.hpp"
#include "algorithms/protocols/joint/cdcl/messages.hpp"
#include "tests/support/formulas.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/transcript.hpp"

#include <catch2/catch.hpp>
#include <fmt/format.h>

#include <set>

namespace discsp::test {
namespace {

/// Variables from 0 to 2 among three agents, under sums, logic and tables on three of them.
Problem mixed_problem(std::uint64_t seed, std::size_t variables, std::size_t constraints,
                      bool has_costs) {
    Random random(seed);
    std::string file = "domains: {d: {values: [0, 1, 2]}}\nvariables:\n";
    std::vector<std::string> names;
    for (std::size_t at = 0; at < variables; ++at) {
        file += fmt::format("  {}: {{domain: d, agent: a{}}}\n",
                            names.emplace_back(fmt::format("x{}", at)), at % 3);
    }
    file += "constraints:\n";
    constexpr std::array forms{"{0} + 2 * {1} + 3 * {2} <= 9", "2 * {0} - {1} + {2} != 2",
                               "{0} != {1} or {2} == 1",       "abs({0} - {1}) != 1 or {2} > 0",
                               "{0} + {1} + {2} >= 2",         "not all_different({0}, {1}, {2})"};
    for (std::size_t at = 0; at < constraints; ++at) {
        random.shuffle(names);
        const std::string holder = random.one_in(2) ? fmt::format(", agent: a{}", at % 3) : "";
        const char* const form = forms.at(random.below(forms.size()));
        file += fmt::format("  c{}: {{require: \"{}\"{}}}\n", at,
                            fmt::format(fmt::runtime(form), names[0], names[1], names[2]), holder);
        if (has_costs && at % 2 == 0) {
            file += fmt::format("  p{}: {{function: \"{} * abs({} - {}) - {}\"{}}}\n", at,
                                random.between(1, 9), names[0], names[3], names[4], holder);
        }
    }
    return read((has_costs ? "objective: min\n" : "") + file);
}

/// Follows the atoms of a run, and checks each reason against all solutions.
struct ReasonAudit {
    std::vector<Solution> solutions;
    /// Each atom's variable, unless it is anonymous, and its meaning.
    std::vector<std::pair<std::optional<VariableId>, std::uint64_t>> atoms = {};
    std::size_t reasons = 0;

    void read_atoms(const SentMessage& token, const Roster& roster) {
        const auto& variables = item_of<Numbers>(token, "variables");
        for (std::size_t at = atoms.size() - item_of<std::uint64_t>(token, "earlier_atoms");
             at < variables.size(); ++at) {
            atoms.emplace_back(variables[at] == cdcl::Token::anonymous
                                   ? std::nullopt
                                   : roster[id_at<AgentId>(variables[at] - 1)].variable,
                               item_of<Numbers>(token, "meanings")[at]);
        }
    }

    [[nodiscard]] bool holds(std::uint64_t literal, const Solution& solution) const {
        const auto [variable, meaning] = atoms.at(literal / 2);
        const std::size_t value = index_of(solution[variable.value()]);
        return (meaning % 2 == 0 ? value >= meaning / 2 : value == meaning / 2) ==
               (literal % 2 == 0);
    }

    void check_reasons(const SentMessage& because) {
        for (cdcl::NumberReader reader(item_of<Numbers>(because, "reasons"));
             !reader.is_at_end();) {
            Numbers nogood{reader.take() ^ 1U};
            for (std::uint64_t left = reader.take(); left > 0; --left) {
                nogood.push_back(reader.take());
            }
            if (std::ranges::all_of(nogood,
                                    [&](auto each) { return !!atoms.at(each / 2).first; })) {
                ++reasons;
                REQUIRE(std::ranges::none_of(solutions, [&](const Solution& solution) {
                    return std::ranges::all_of(nogood,
                                               [&](auto each) { return holds(each, solution); });
                }));
            }
        }
    }
};

/// Numbers from 0 to 3 in a propagator.
struct SmallNumbers {
    cdcl::Propagator propagator;
    sat::Integers numbers;

    explicit SmallNumbers(std::size_t count) {
        propagator.begin_encoding();
        while (numbers.size() < count) {
            numbers.emplace_back(propagator, std::vector<std::int64_t>{0, 1, 2, 3});
        }
    }
};

} // namespace

TEST_CASE("cdcl: every reason that an agent gives holds in all solutions") {
    std::size_t reasons = 0;
    for (std::uint64_t seed = 1; seed <= 12; ++seed) {
        const Problem problem = mixed_problem(seed, 7, 20, false);
        ReasonAudit audit{all_solutions(problem)};
        SolveOptions options = options_for("cdcl");
        options.on_message = [&](const SentMessage& message, const Roster& roster) {
            if (message.name == "token") {
                audit.read_atoms(message, roster);
            } else if (message.name == "because") {
                audit.check_reasons(message);
            }
        };
        CHECK((simulate(problem, options).status == Status::solved) == !audit.solutions.empty());
        reasons += audit.reasons;
    }
    CHECK(reasons > 20);
}

TEST_CASE("cdcl: after restarts and with learnt clauses, it proves the optima that afb does") {
    std::uint64_t restarts = 0;
    std::size_t learnt = 0;
    for (std::uint64_t seed = 1; seed <= 8; ++seed) {
        const Problem problem = mixed_problem(seed, 14, 22, true);
        SolveOptions options = options_for("cdcl");
        options.on_message = [&](const SentMessage& message, const Roster& /*roster*/) {
            if (message.name == "token") {
                restarts = std::max(restarts, item_of<std::uint64_t>(message, "restarts"));
            }
        };
        const Answer answer = simulate(problem, options);
        const Answer exact = simulate(problem, options_for("afb"));
        CHECK((answer.status == exact.status && answer.cost == exact.cost));
        learnt = std::max<std::size_t>(learnt, answer.metrics.tally.peak_nogoods);
    }
    CHECK(restarts > 0);
    CHECK(learnt > 10);
}

TEST_CASE("cdcl: decimal and huge costs bound the search as whole ones do") {
    const auto messages_with = [](const std::string& factor) {
        const Problem problem =
            read("objective: min\n" +
                 numbered(12, 3, 3,
                          fmt::format("  c: {{require: \"sum([{0}]) >= 7\"}}\n"
                                      "  p: {{function: \"{1} * sum([{2}])\"}}\n"
                                      "  q: {{function: \"{1} * sum([{0}])\", agent: p1}}",
                                      listed(12, "x{0}"), factor, listed(12, "{1} * x{0}"))));
        const Answer answer = simulate(problem, options_for("cdcl"));
        CHECK(answer.cost.value().widened() == Approx(15 * std::stod(factor)));
        return answer.metrics.tally.messages;
    };
    const std::uint64_t whole = messages_with("1");
    for (const char* const factor :
         {"0.37", "0.3333333333333333", "0.12345678901234567", "1000000000000037"}) {
        INFO(factor);
        CHECK(messages_with(factor) < 10 * whole);
    }
}

TEST_CASE("cdcl: it forgets clauses, and still finds that nine pigeons need nine holes") {
    std::string file = "domains: {hole: {values: [1, 2, 3, 4, 5, 6, 7, 8]}}\nvariables:\n";
    std::string constraints = "constraints:\n";
    for (int one = 0; one < 9; ++one) {
        file += fmt::format("  p{}: {{domain: hole, agent: a{}}}\n", one, one / 8);
        for (int other = 0; other < one; ++other) {
            constraints += fmt::format("  c{0}{1}: {{require: p{0} != p{1}}}\n", one, other);
        }
    }
    std::uint64_t conflicts = 0;
    std::uint64_t last = 0;
    SolveOptions options = options_for("cdcl");
    options.on_message = [&](const SentMessage& message, const Roster& /*roster*/) {
        if (message.name == "token") {
            const auto now = item_of<std::uint64_t>(message, "conflicts");
            conflicts += now - std::min(std::exchange(last, now), now);
        }
    };
    const Answer answer = simulate(read(file + constraints), options);
    CHECK(answer.status == Status::unsatisfiable);
    CHECK(answer.metrics.tally.peak_nogoods + 900 < conflicts);
}

TEST_CASE("a table's diagram leaves exactly the values that some row supports") {
    constexpr std::size_t arity = 4;
    for (std::uint64_t seed = 1; seed <= 60; ++seed) {
        Random random(seed);
        std::vector<Value> cells(arity * random.between(1, 60));
        std::ranges::generate(cells, [&] { return id_at<Value>(random.below(4)); });
        const Table table(arity, cells, std::vector(cells.size() / arity, Cost()),
                          Cost::forbidden());
        SmallNumbers small(arity);
        std::vector<const sat::Integer*> variables;
        std::set<std::pair<std::size_t, std::size_t>> removed;
        for (const sat::Integer& number : small.numbers) {
            const std::size_t value = random.below(4);
            small.propagator.add({-number.has_rank(value)});
            removed.emplace(variables.size(), value);
            variables.push_back(&number);
        }
        small.propagator.add({sat::RowDiagram(table, arity).encode(small.propagator, variables)});
        std::set<std::pair<std::size_t, std::size_t>> supported;
        for (std::size_t row = 0; row < table.rows(); ++row) {
            std::set<std::pair<std::size_t, std::size_t>> used;
            for (const Value value : table.tuple_at(row)) {
                used.emplace(used.size(), index_of(value));
            }
            if (std::ranges::none_of(used, [&](auto each) { return removed.contains(each); })) {
                supported.merge(used);
            }
        }
        REQUIRE(small.propagator.propagate() == !supported.empty());
        for (std::size_t at = 0; at < arity * 4 && !supported.empty(); ++at) {
            REQUIRE(small.propagator.holds(-small.numbers[at / 4].has_rank(at % 4)) ==
                    !supported.contains({at / 4, at % 4}));
        }
    }
}

TEST_CASE("a sum bounds its terms, and its reason leaves out what was not needed") {
    SmallNumbers small(4);
    cdcl::Propagator& propagator = small.propagator;
    const sat::Integers& numbers = small.numbers;
    propagator.add({sat::sum_at_most(
        propagator,
        {sat::scaled(numbers[0], 10), sat::scaled(numbers[1], 10), numbers[2], numbers[3]}, 45)});
    for (const sat::Lit decision : {numbers[2].at_least(2), numbers[0].at_least(3)}) {
        REQUIRE(propagator.propagate());
        propagator.decide(decision);
    }
    REQUIRE(propagator.propagate());
    CHECK((propagator.holds(numbers[1].at_most(1)) && !propagator.holds(numbers[1].at_most(0))));
    cdcl::Lits reason;
    propagator.explain(numbers[1].at_most(1), reason);
    std::erase_if(reason, [&](sat::Lit lit) { return propagator.trail().level_of(lit) == 0; });
    CHECK(reason == cdcl::Lits{numbers[0].at_least(3)});
}

} // namespace discsp::test
