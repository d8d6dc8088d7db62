#include "problems/expression/enclosure.hpp"
#include "problems/expression/evaluate.hpp"
#include "problems/expression/parse.hpp"
#include "problems/local/pricing.hpp"
#include "problems/model/checker.hpp"
#include "problems/support/random.hpp"
#include "tests/support/problems.hpp"

#include <catch2/catch.hpp>
#include <fmt/format.h>

#include <cmath>

namespace discsp::test {
namespace {

CostTotal total_of_all(const std::vector<Cost::Number>& costs) {
    CostTotal total;
    for (const Cost::Number cost : costs) {
        total.add(Cost(cost));
    }
    return total;
}

/// The objective scale of these costs on x, y and z.
ObjectiveScale objective_scale_of(const std::vector<std::string>& functions) {
    std::string lines;
    for (const std::string& function : functions) {
        lines += fmt::format("  c{}: {{function: '{}'}}\n", lines.size(), function);
    }
    return Pricing(read(xyz(lines))).objective_scale(Relaxation::none);
}

std::string random_formula(Random& random, int depth) {
    constexpr std::array leaves{"x",    "y",    "z",   "x",      "y",    "z",    "0",
                                "2",    "(-3)", "0.1", "(-2.5)", "1e17", "True", "float('inf')",
                                "'mon'"};
    constexpr std::array forms{"({0} + {1})",
                               "({0} - {1})",
                               "({0} * {1})",
                               "({0} / {1})",
                               "({0} // {1})",
                               "({0} % {1})",
                               "({0} ** {1})",
                               "({0} & {1})",
                               "({0} ^ {1})",
                               "({0} | {1})",
                               "(-{0})",
                               "(not {0})",
                               "({0} < {1})",
                               "({0} == {1})",
                               "({0} >= {1} > {2})",
                               "({0} or {1})",
                               "({0} and {1})",
                               "abs({0})",
                               "min({0}, {1})",
                               "max({0}, {1}, {2})",
                               "round({0})",
                               "round({0}, 1)",
                               "int({0})",
                               "float({0})",
                               "div({0}, {1})",
                               "mod({0}, {1})",
                               "bool({0})",
                               "({0} in [{1}, {2}])",
                               "({0} if {1} else {2})"};
    if (depth == 0 || random.one_in(5)) {
        return leaves.at(random.below(leaves.size()));
    }
    const std::array operands{random_formula(random, depth - 1), random_formula(random, depth - 1),
                              random_formula(random, depth - 1)};
    return fmt::format(fmt::runtime(forms.at(random.below(forms.size()))), operands[0], operands[1],
                       operands[2]);
}

/// Whether the expression's value for these arguments is as the enclosure promises.
bool keeps_within(const Enclosure& enclosure, const Expression& expression,
                  std::span<const Operand> arguments) {
    try {
        const Operand value = evaluate(expression, arguments);
        const auto* const whole = std::get_if<std::int64_t>(&value);
        if (whole == nullptr && (value.index() == 2 || std::isinf(std::get<double>(value)))) {
            return enclosure.values.has_others;
        }
        const long double number =
            whole != nullptr ? static_cast<long double>(*whole) : std::get<double>(value);
        return enclosure.values.low <= number && number <= enclosure.values.high &&
               (whole != nullptr || enclosure.values.is_decimal);
    } catch (const ArithmeticError&) {
        return !enclosure.is_smooth;
    }
}

} // namespace

TEST_CASE("a total is exact in its whole costs, and free of noise in the others") {
    constexpr std::int64_t large = 999'999'999'999'999'999;
    CHECK(total_of_all({0.1, 0.2}).value().text() == "0.3");
    CHECK(total_of_all({1.0 / 3, 1.0 / 3, 1.0 / 3}).value() == Cost(1.0));
    CHECK(total_of_all({std::int64_t{1}, 0.14}).value().text() == "1.14");
    CHECK(total_of_all({1e18, 0.35, -1e18}).value().text() == "0.35");
    CHECK(total_of_all({1e15 + 0.5, 0.21, -1e15 - 0.5}).value().text() == "0.21");
    CHECK(total_of_all({large, 1e-12, -large}).value() == Cost(1e-12));
    CHECK(total_of_all({large, large, std::int64_t{1}}).value().text() == "1999999999999999999");
    CHECK(total_of_all(std::vector<Cost::Number>(20, large)).value() == Cost(2e19));
    CHECK(std::is_lt(total_of_all({1e18, -0.01}).compare(Cost(1e18))));
    CHECK(std::is_eq(total_of_all({0.1, 0.7}).compare(Cost(0.8))));
}

TEST_CASE("a scale counts in the last decimal place, or in tiers, and rounds only if it must") {
    CHECK(objective_scale_of({"3 * x", "1000 * y"}).scale.is_plain());
    CHECK(objective_scale_of({"0.1 * 3 * x", "0.25 * y"}).scale.unit == CostUnit{1, -2});

    const ObjectiveScale tiers =
        objective_scale_of({"1e18 * x", "0.25 * y", "1e-12 * z", "-999999999 * z"});
    CHECK(tiers.scale.upper_tiers.size() == 3);
    CHECK_FALSE(tiers.scale.is_rounded);
    const Cost total(0.5 + 2e-12);
    CHECK(tiers.cost_of(nearest_weight(tiers.weight_of(total))) == total);

    CHECK(objective_scale_of({"1e18 / 3 * x", "1e18 / 7 * y", "0.01 * z"}).scale.is_rounded);
    CHECK_THAT(error_of([] {
                   objective_scale_of({"8e307 * x", "8e307 * y"});
               }),
               Catch::Contains("p.yaml:5: overflow"));
}

TEST_CASE("an interval holds every value of its formula") {
    const std::vector<std::vector<Literal>> domains{
        {std::int64_t{-2}, std::int64_t{0}, std::int64_t{3}},
        {std::int64_t{1}, std::int64_t{2}, std::int64_t{5}},
        {0.5, std::int64_t{2}, 2.25},
        {-1.5, 0.0, 0.1},
        {std::string("mon"), std::string(), std::int64_t{4}}};
    std::size_t enclosed = 0;
    for (std::uint64_t seed = 0; seed < 5000; ++seed) {
        Random random(seed);
        const std::string text = random_formula(random, 3);
        const Expression expression = parse_expression(text).expression;
        std::array<const std::vector<Literal>*, 3> chosen{};
        std::array<Interval, 3> hulls{};
        for (std::size_t at = 0; at < chosen.size(); ++at) {
            chosen[at] = &domains[random.below(domains.size())];
            for (const Literal& literal : *chosen[at]) {
                hulls[at] = hull(hulls[at], Interval::of(literal));
            }
        }
        const std::optional<Enclosure> enclosure = enclose(expression, hulls);
        enclosed += enclosure ? 1U : 0U;
        for (std::size_t tuple = 0; enclosure && tuple < 27; ++tuple) {
            const std::array arguments{operand_of(chosen[0]->at(tuple % 3)),
                                       operand_of(chosen[1]->at(tuple / 3 % 3)),
                                       operand_of(chosen[2]->at(tuple / 9))};
            if (!keeps_within(*enclosure, expression, arguments)) {
                FAIL(text << ", seed " << seed << ", tuple " << tuple);
            }
        }
    }
    CHECK(enclosed > 3500);
}

} // namespace discsp::test
