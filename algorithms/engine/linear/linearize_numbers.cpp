#include "algorithms/engine/linear/linearizer.hpp"
#include "algorithms/engine/tabulation.hpp"
#include "problems/expression/forms.hpp"
#include "problems/expression/linear.hpp"
#include "problems/expression/terms.hpp"

#include <algorithm>
#include <cmath>

namespace discsp::linear {
namespace {

/// The slack of a part that is multiplied by `factor`.
Slack times(double factor, Slack slack) {
    return factor >= 0 || slack == Slack::none ? slack
           : slack == Slack::above             ? Slack::below
                                               : Slack::above;
}

/// A double holds any sum of a few thousand of these exactly, if they are whole.
double as_double(const Operand& operand) {
    constexpr double largest = 0x1p40;
    if (std::holds_alternative<std::string_view>(operand) ||
        !(std::abs(to_decimal(operand)) <= largest)) {
        throw Unencodable();
    }
    return to_decimal(operand);
}

bool is_zero_or_one(const Sum& sum) {
    return sum.is_whole && sum.least >= 0 && sum.most <= 1;
}

} // namespace

std::optional<Linearizer::Unary> Linearizer::unary(const Expression& expression) const {
    const std::vector<std::size_t> used = parameters_in(expression);
    if (used.size() != 1) {
        return std::nullopt;
    }
    const Domain& domain = *constraint_.relation().source->domains()[used.front()];
    if (domain.size() > Variables::most_indicators) {
        return std::nullopt;
    }
    return Unary{constraint_.scope()[used.front()], tabulate(expression, used.front(), domain)};
}

bool Linearizer::suits_indicators(Slot slot) const {
    constexpr std::size_t few_values = 64;
    return variables_.size(slot) <= few_values || variables_.has_indicators(slot);
}

Sum Linearizer::number(const Expression& expression, Slack slack) {
    if (parameters_in(expression).empty()) {
        return as_double(value_of(expression));
    }
    if (const auto* const parameter = expression.as<Expression::Parameter>()) {
        if (const Domain& domain = *constraint_.relation().source->domains()[parameter->index];
            domain.is_range()) {
            return as_double(domain.in_range(Value{0})) +
                   variables_.rank(constraint_.scope()[parameter->index]);
        }
    }
    const std::optional<Unary> listed = unary(expression);
    if (!listed) {
        return compound(expression, slack);
    }
    if (!suits_indicators(listed->slot)) {
        try {
            return compound(expression, slack);
        } catch (const Unencodable&) { // it takes the many indicators after all
        }
    }
    std::vector<double> results(listed->results.size());
    std::ranges::transform(listed->results, results.begin(), as_double);
    return variables_.function(listed->slot, results);
}

Sum Linearizer::compound(const Expression& expression, Slack slack) {
    const Operands operands = expression.operands;
    if (is_condition(expression)) {
        return truth_of(expression, slack);
    }
    if (is_call_of(expression, {Function::max, Function::min})) {
        const double sign = is_call_of(expression, {Function::max}) ? 1 : -1;
        std::vector<Sum> numbers;
        for (const Expression& operand : operands) {
            numbers.push_back(sign * number(operand, slack));
        }
        return sign * greatest_of(numbers, times(sign, slack));
    }
    if (is_call_of(expression, {Function::abs})) {
        const Sum inner = number(operands[0], Slack::none);
        return greatest_of({inner, -1 * inner}, slack);
    }
    if (is_call_of(expression, {Function::element})) {
        return element(operands[0], operands[1], slack);
    }
    Sum total;
    if (is_call_of(expression, {Function::count})) {
        for (const Expression& item : operands[0].operands) {
            total += number(term::compare(item, Comparator::equal, operands[1]), slack);
        }
        return total;
    }
    if (expression.as<Expression::Conditional>() != nullptr) {
        const Sum is_first = number(term::call(Function::to_bool, {operands[1]}), Slack::none);
        return select({is_first, 1 - is_first},
                      {number(operands[0], slack), number(operands[2], slack)}, slack);
    }
    LinearSum sum;
    sum.add(expression);
    if (sum.terms.size() == 1 && sum.terms.front().part == &expression) {
        return product(expression, slack);
    }
    for (const auto& [coefficient, part] : sum.terms) {
        const auto factor = static_cast<double>(coefficient);
        total += factor * number(*part, times(factor, slack));
    }
    return total;
}

Sum Linearizer::truth_of(const Expression& condition, Slack slack) {
    Sum holds = model_.add_binary();
    if (slack != Slack::above) {
        require(condition, true, 1 - holds);
    }
    if (slack != Slack::below) {
        require(condition, false, holds);
    }
    return holds;
}

Sum Linearizer::greatest_of(const std::vector<Sum>& numbers, Slack slack) {
    Sum greatest = model_.add_column(std::ranges::max(numbers, {}, &Sum::least).least,
                                     std::ranges::max(numbers, {}, &Sum::most).most, false);
    greatest.is_whole = std::ranges::all_of(numbers, &Sum::is_whole);
    Sum reached;
    for (const Sum& each : numbers) {
        if (slack != Slack::below) {
            require_at_most_zero(each - greatest, 0);
        }
        if (slack != Slack::above) {
            const Sum is_greatest = model_.add_binary();
            require_at_most_zero(greatest - each, 1 - is_greatest);
            reached += is_greatest;
        }
    }
    if (slack != Slack::above) {
        require_at_most_zero(1, reached);
    }
    return greatest;
}

/// Each factor must be a constant or a truth value, but for one. A divisor must be a constant.
Sum Linearizer::product(const Expression& chain, Slack slack) {
    const auto* const arithmetic = chain.as<Expression::Arithmetic>();
    if (arithmetic == nullptr) {
        throw Unencodable();
    }
    Sum result = number(chain.operands[0], Slack::none);
    for (std::size_t at = 1; at < chain.operands.size(); ++at) {
        const BinaryOperator op = arithmetic->operators[at - 1];
        Sum factor = number(chain.operands[at], Slack::none);
        if (op == BinaryOperator::divide && factor.entries.empty() && factor.constant != 0) {
            result = 1 / factor.constant * std::move(result);
            result.is_whole = false;
            continue;
        }
        if (result.entries.empty() || (!factor.entries.empty() && is_zero_or_one(result))) {
            std::swap(result, factor);
        }
        if (op != BinaryOperator::multiply || !(factor.entries.empty() || is_zero_or_one(factor))) {
            throw Unencodable();
        }
        const bool is_last = at + 1 == chain.operands.size();
        result = factor.entries.empty()
                     ? factor.constant * std::move(result)
                     : select({factor, 1 - factor}, {result, 0}, is_last ? slack : Slack::none);
    }
    return result;
}

Sum Linearizer::element(const Expression& list, const Expression& index, Slack slack) {
    const Sum place = number(index, Slack::none);
    if (!place.is_whole || place.least < 0 ||
        place.most >= static_cast<double>(list.operands.size())) {
        throw Unencodable();
    }
    std::vector<Sum> selectors;
    std::vector<Sum> items;
    for (auto at = std::llround(place.least); at <= std::llround(place.most); ++at) {
        selectors.push_back(
            number(term::compare(index, Comparator::equal, term::number(at)), Slack::none));
        items.push_back(number(list.operands[static_cast<std::size_t>(at)], slack));
    }
    return select(selectors, items, slack);
}

Sum Linearizer::select(const std::vector<Sum>& selectors, const std::vector<Sum>& items,
                       Slack slack) {
    const double least = std::ranges::min(items, {}, &Sum::least).least;
    const double most = std::ranges::max(items, {}, &Sum::most).most;
    const bool are_constant =
        std::ranges::all_of(items, [](const Sum& item) { return item.entries.empty(); });
    Sum chosen = are_constant ? 0 : model_.add_column(least, most, false);
    chosen.is_whole = std::ranges::all_of(items, &Sum::is_whole);
    for (std::size_t at = 0; at < items.size(); ++at) {
        if (are_constant) {
            chosen += items[at].constant * selectors[at];
            continue;
        }
        if (slack != Slack::below) {
            require_at_most_zero(items[at] - chosen, 1 - selectors[at]);
        }
        if (slack != Slack::above) {
            require_at_most_zero(chosen - items[at], 1 - selectors[at]);
        }
    }
    chosen.least = least;
    chosen.most = most;
    return chosen;
}

} // namespace discsp::linear
