#include "problems/formats/read.hpp"
#include "problems/formats/yaml/pyyaml.hpp"
#include "tests/support/meaning.hpp"
#include "tests/support/problems.hpp"

#include <catch2/catch.hpp>

#include <limits>

namespace discsp::test {
namespace {

using Catch::Contains;
using Catch::StartsWith;
using Texts = std::vector<std::string>;

/// A file that pyDCOP could read, with `x` and `y` over `values` on line 3, and `c` on line 5.
std::string pydcop_file(const std::string& values, const std::string& constraint) {
    return "name: t\nobjective: min\ndomains: {d: {values: [" + values +
           "]}}\nvariables: {x: {domain: d}, y: {domain: d}}\nconstraints: {c: " + constraint +
           "}\n";
}

std::string pydcop_table(const std::string& values, const std::string& fields) {
    return pydcop_file(values, "{type: extensional, default: 5, " + fields + "}");
}

/// The cost at each value of the first variable, while any others have their first.
std::vector<long double> costs_of_first(const Problem& problem) {
    std::vector<long double> costs;
    for (const Value value : problem.variables.front().domain->values()) {
        Solution solution;
        while (solution.size() < problem.variables.size()) {
            solution.add(solution.empty() ? value : Value{0});
        }
        costs.push_back(cost_of(problem, solution).value_or(-1));
    }
    return costs;
}

Texts warnings_about(const std::string& text) {
    Texts warnings;
    read(text, "p.yaml", 0, &warnings);
    return warnings;
}

Problem read_parts(const Texts& texts) {
    std::vector<Source> sources;
    for (const std::string& text : texts) {
        sources.push_back(decode_source("part" + std::to_string(sources.size() + 1), text, {}));
    }
    return read_problem(sources, {});
}

} // namespace

TEST_CASE("pyDCOP's type for each word is known") {
    const std::vector<std::pair<std::string, Literal>> typed{
        {"No", false},      {"ON", true},
        {"y", "y"},         {"010", 8},
        {"-0_7", -7},       {"08", "08"},
        {"0", 0},           {"1_000", 1000},
        {"0x1F", 31},       {"0b101", 5},
        {"0o7", "0o7"},     {"12:30", 750},
        {"09:30", "09:30"}, {"1:60", "1:60"},
        {"1:30.5", 90.5},   {"08.5", 8.5},
        {".5", 0.5},        {"-.5", "-.5"},
        {"1e-05", "1e-05"}, {"1.5e3", "1.5e3"},
        {"1.5e+3", 1500.0}, {"-.inf", -std::numeric_limits<double>::infinity()}};
    for (const auto& [word, literal] : typed) {
        INFO(word);
        CHECK((pyyaml_literal(word) == literal));
    }
}

TEST_CASE("pyDCOP's other reading of a value gets a warning") {
    const auto [word, readings] = GENERATE(table<std::string, std::string>({
        {"1_000", "text, but pyDCOP reads it as 1000;"},
        {".inf", "text, but pyDCOP reads it as inf;"},
        {"010", "text, but pyDCOP reads it as 8;"},
        {"0x10", "text, but pyDCOP reads it as 16;"},
        {"12:30", "text, but pyDCOP reads it as 750;"},
        {"yes", "text, but pyDCOP reads it as true;"},
        {"1.5e3", "1500.0, but pyDCOP reads it as text;"},
    }));
    const std::string zero = "{type: intention, function: '0'}";
    const std::string warning = "the value '" + word + "' is read as " + readings;
    CHECK_THAT(warnings_about(pydcop_file("1, " + word, zero)).at(0),
               StartsWith("p.yaml:3: " + warning));
    CHECK_THAT(warnings_about(pydcop_file("1", zero) +
                              "external_variables: {k: {initial_value: " + word + "}}")
                   .at(0),
               StartsWith("p.yaml:6: " + warning));
    CHECK(warnings_about(pydcop_file("1, '" + word + "'", zero)).empty());
}

TEST_CASE("pyDCOP's words are plain text in a file that it could not read") {
    CHECK(warnings_about(pydcop_file("yes, 12:30", "{require: x != y}")).empty());
    const std::string word = GENERATE("1_000", ".inf", "0x10", "−1");
    CHECK_THAT(warnings_about(pydcop_file("1, " + word, "{require: x != y}")).at(0),
               Contains("'" + word + "' is read as text"));
}

TEST_CASE("pyDCOP's truth values get a warning wherever a body tests them") {
    const std::string body =
        GENERATE("k = x\\nif k: return 5\\nreturn 0", "if x: return 5\\nreturn 0",
                 "k = x\\nj = k\\nreturn 5 * bool(j)", "5 * any([x, y])");
    CHECK_THAT(warnings_about(pydcop_file("no, yes", "{function: \"" + body + "\"}")).at(0),
               Contains("text, which counts as true"));
}

TEST_CASE("pyDCOP's tables mean what they do there, or say so") {
    using Costs = std::vector<long double>;
    const auto costs = [](const std::string& text) { return costs_of_first(read(text)); };
    CHECK(costs(pydcop_table("dark red, blue, a b c",
                             "variables: x, values: {1: dark red | a b c}")) == Costs{1, 5, 1});
    CHECK(costs(pydcop_table("a, b", "variables: x, values: {1_000: a, 0x10: b}")) ==
          Costs{1000, 16});

    const std::string anchors =
        "one: &one {1: a | b}\ntwo: &two {2: a | c}\nnine: &nine {<<: *one, 9: a}\n";
    const auto merging = [&](const std::string& values) {
        return costs(anchors + pydcop_table("a, b, c", "variables: x, values: " + values));
    };
    CHECK(merging("{9: a, <<: *one}") == Costs{9, 1, 5});
    CHECK(merging("{<<: [*one, *two]}") == Costs{1, 1, 2});
    CHECK(merging("{<<: *one, 3: c, 1: c}") == Costs{5, 5, 3});
    CHECK(merging("{<<: *nine}") == Costs{9, 1, 5});

    CHECK(warnings_about(pydcop_table("a, b", "variables: x, values: {010: a, 07: b}")) ==
          Texts{"p.yaml:5: constraint 'c': the cost '010' is read as 10, but pyDCOP reads it as "
                "the octal for 8"});
    CHECK_THAT(warnings_about(pydcop_table("a, b", "variables: x, values: {1: a, 1.0: b}")).at(0),
               Contains("comes twice"));
}

TEST_CASE("pyDCOP's files may be cut at any line") {
    const Texts lines{"objective: min\n",
                      "domains:\n",
                      "  d: &d {values: [0,\n",
                      "    1]}\n",
                      "  e: *d\n",
                      "variables:\n",
                      "  x: {domain: d}\n",
                      "  y: {domain: e}\n",
                      "constraints:\n",
                      "  c:\n",
                      "    type: intention\n",
                      "    function: 5 - x\n",
                      "agents:\n",
                      "- a\n",
                      "# the end\n"};
    for (std::size_t cut = 1; cut < lines.size(); ++cut) {
        Texts parts(2);
        for (std::size_t at = 0; at < lines.size(); ++at) {
            parts[at < cut ? 0 : 1] += lines[at];
        }
        INFO(parts[1]);
        const Problem problem = read_parts(parts);
        CHECK(problem.variables.size() == 2);
        CHECK(costs_of_first(problem) == std::vector<long double>{5, 4});
    }
    CHECK(read_parts(lines).constraints.size() == 1);
    CHECK_THAT(error_of([] {
                   read_parts({xyz(""), "\n  c: {require: w}"});
               }),
               StartsWith("part2:2: constraint 'c': unknown variable 'w'"));
    CHECK(read_parts({xyz(""), "  constraints: {c: {require: x}}"}).constraints.size() == 1);
}

TEST_CASE("a variable's unknown key gets one warning, unless pyDCOP defines it") {
    CHECK(warnings_about("domains: {d: [1]}\nvariables:\n  x: {domain: d, noise_level: 1}\n"
                         "  y: {domain: d, size: 3}\n  z: {domain: d, size: 4}") ==
          Texts{"p.yaml:4: variable 'y': the key 'size' is unknown, and is ignored here and in any "
                "other variable"});
}

TEST_CASE("an external variable has its domain's type") {
    const std::string text = xyz("  c: {function: 7 * (x == k)}\n") +
                             "external_variables: {k: {domain: d, initial_value: '1'}}";
    CHECK(costs_of_first(read(text)) == std::vector<long double>{0, 7, 0});
    CHECK_THAT(warnings_about(text).at(0), Contains("'1' is read as in its domain"));
}

TEST_CASE("JSON has exponents, and may have comments") {
    const std::string json = R"(// by a program
{"domains": {"d": {"values": [1e3, // a thousand
                              2E3, /* few */ 5]}},
 "variables": {"x": {"domain": "d", "initial_value": 2E3}},
 "constraints": {"c": {"function": "x // 1000"},
                 "t": {"variables": "x", "default": 0, "values": {"1e1": [[1e3]]}}}})";
    CHECK(costs_of_first(read(json)) == std::vector<long double>{11, 2, 0});
    CHECK(warnings_about(json).empty());
}

} // namespace discsp::test
