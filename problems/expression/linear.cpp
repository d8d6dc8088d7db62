#include "problems/expression/linear.hpp"

#include "problems/expression/terms.hpp"
#include "problems/support/sorted.hpp"

#include <algorithm>
#include <utility>

namespace discsp {
namespace {

/// So that negating one never overflows either.
constexpr std::int64_t largest_coefficient = std::int64_t{1} << 40U;

std::optional<std::int64_t> signed_integer_in(const Expression& expression) {
    const auto* const sign = expression.as<UnaryOperator>();
    const bool is_negated = sign != nullptr && *sign == UnaryOperator::minus;
    const std::optional<std::int64_t> number =
        term::integer_in(is_negated ? expression.operands[0] : expression);
    if (!number || *number > largest_coefficient || *number < -largest_coefficient) {
        return std::nullopt;
    }
    return is_negated ? -*number : *number;
}

/// If all factors but one are whole numbers.
std::optional<LinearSum::Term> as_multiple(const std::vector<Expression>& factors,
                                           std::int64_t coefficient) {
    const Expression* part = nullptr;
    for (const Expression& factor : factors) {
        const std::optional<std::int64_t> number = signed_integer_in(factor);
        if (number ? __builtin_mul_overflow(coefficient, *number, &coefficient) ||
                         coefficient > largest_coefficient || coefficient < -largest_coefficient
                   : std::exchange(part, &factor) != nullptr) {
            return std::nullopt;
        }
    }
    return part != nullptr ? std::optional(LinearSum::Term{coefficient, part}) : std::nullopt;
}

bool has_only(const Expression::Arithmetic* chain, BinaryOperator one, BinaryOperator other) {
    return chain != nullptr && std::ranges::all_of(chain->operators, [&](BinaryOperator op) {
               return op == one || op == other;
           });
}

} // namespace

void LinearSum::add(const Expression& expression, std::int64_t factor) {
    const std::vector<Expression>& operands = expression.operands;
    const auto* const chain = expression.as<Expression::Arithmetic>();
    const auto* const function = expression.as<Function>();
    const auto* const sign = expression.as<UnaryOperator>();
    const bool is_sum = has_only(chain, BinaryOperator::add, BinaryOperator::subtract);
    if (is_sum || (function != nullptr && *function == Function::sum)) {
        for (std::size_t at = 0; at < operands.size(); ++at) {
            const bool is_subtracted =
                is_sum && at > 0 && chain->operators[at - 1] == BinaryOperator::subtract;
            add(operands[at], is_subtracted ? -factor : factor);
        }
    } else if (sign != nullptr && *sign != UnaryOperator::negation) {
        add(operands[0], *sign == UnaryOperator::minus ? -factor : factor);
    } else if (const std::optional<Term> multiple =
                   has_only(chain, BinaryOperator::multiply, BinaryOperator::multiply)
                       ? as_multiple(operands, factor)
                       : std::nullopt) {
        add(*multiple->part, multiple->coefficient);
    } else {
        terms.push_back({factor, &expression});
    }
}

std::vector<std::size_t> parameters_in(const Expression& expression) {
    std::vector<std::size_t> used;
    for_each_node(expression, [&](const Expression& node) {
        if (const auto* const parameter = node.as<Expression::Parameter>()) {
            used.push_back(parameter->index);
        }
    });
    sort_and_drop_repeats(used);
    return used;
}

} // namespace discsp
