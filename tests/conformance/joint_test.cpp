#include "algorithms/protocols/catalogue.hpp"
#include "tests/conformance/joint_audit.hpp"
#include "tests/conformance/suite.hpp"
#include "tests/support/formulas.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/transcript.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

/// The conformance of the algorithms with engines, on problems that reach each engine.
namespace discsp::test {
namespace {

/// The seed says whether its formulas are of any kind, linear, or those of a schedule.
std::string joint_problem_file(std::uint64_t seed) {
    Formulas formulas(seed);
    Random random(seed, 7);
    const bool is_schedule = seed % 4 == 3;
    const auto holder = [&] {
        return std::array{", agent: p", ", agent: q", ", agent: s", ""}.at(random.below(4));
    };
    std::string lines;
    const auto add = [&](std::string_view key, const std::string& formula) {
        lines += fmt::format("  c{}: {{{}: \"{}\"{}}}\n", lines.size(), key, formula, holder());
    };
    for (std::uint64_t left = random.between(1, 4); left > 0; --left) {
        add("require", is_schedule     ? formulas.timing()
                       : seed % 4 == 0 ? formulas.condition(1 + static_cast<int>(random.below(2)))
                                       : formulas.linear_condition());
    }
    for (std::uint64_t left = random.between(1, 5); left > 0; --left) {
        const std::array factors{"1", "3", "-2", "0.5", "7", "1000003"};
        add("function", fmt::format("{} * {}", factors.at(random.below(factors.size())),
                                    seed % 4 == 0 ? formulas.number(1) : formulas.linear_number()));
    }
    return fmt::format("objective: {}\n{}", random.one_in(4) ? "max" : "min",
                       is_schedule ? five_times(lines) : five_variables(lines));
}

/// What the audits of some problems came to.
struct Audits {
    std::map<std::string, std::size_t> claims;
    std::map<std::string, std::uint64_t> optima;
    std::uint64_t satisfiable = 0;

    void add(std::uint64_t seed) {
        const std::string file = joint_problem_file(seed);
        const Problem problem = read(file);
        const JointAudit blank(problem);
        satisfiable += blank.optimum() ? 1U : 0U;
        for (const char* const name : {"cdcl", "cores", "chains", "prices", "pooled"}) {
            INFO(name << ", seed " << seed << "\n" << file);
            JointAudit audit = blank;
            SolveOptions options = options_for(name);
            options.seed = seed;
            options.is_reported = true;
            options.on_progress = [&](const Standing& standing) { audit.inspect(standing); };
            const Algorithm& algorithm = find_algorithm(name);
            if (!algorithm.gathers_constraints) {
                options.on_message = [&](const SentMessage& message, const Roster& roster) {
                    audit.inspect(message, roster);
                };
            }
            if (algorithm.setting("patience") != nullptr) {
                options.settings["patience"] = "15";
            }
            const Answer answer =
                simulate(problem, options, seed % 3 == 0 ? "cycle" : "uniform:0..40");
            audit.inspect(Standing{{}, answer.cost, answer.bound});
            REQUIRE_THAT(audit.fault(), Catch::Equals(""));
            REQUIRE((answer.status == Status::unsatisfiable) == !audit.optimum());
            const bool is_best =
                answer.cost && answer.cost->widened() == audit.optimum().value().widened();
            REQUIRE((is_best || answer.status != Status::optimal));
            REQUIRE((answer.is_proven() || !algorithm.is_complete({})));
            optima[name] += is_best ? 1U : 0U;
            for (const auto& [kind, count] : audit.claims) {
                claims[kind] += count;
            }
        }
    }
};

} // namespace

TEST_CASE("a bid allows for rounding where large costs and prices cancel") {
    Audits audits;
    audits.add(7971);
    CHECK(audits.claims["cut"] > 0);
}

TEST_CASE("conformance: parties with engines make only true claims") {
    const std::uint64_t problems = problem_count();
    Audits audits;
    for (std::uint64_t seed = 1; seed <= problems; ++seed) {
        audits.add(seed);
    }
    const auto& [claims, optima, satisfiable] = audits;
    for (const auto& [kind, count] : claims) {
        fmt::print("{} claims of the kind '{}' were checked\n", count, kind);
    }
    for (const auto& [name, count] : optima) {
        fmt::print("{} reached the optimum of {} of {} problems\n", name, count, satisfiable);
        CHECK(count >= satisfiable * 7 / 10);
    }
    constexpr std::uint64_t enough_for_all_kinds = 300;
    CHECK(claims.size() >= (problems >= enough_for_all_kinds ? 7 : 3));
}

} // namespace discsp::test
