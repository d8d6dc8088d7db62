#include "problems/expression/forms.hpp"

#include <algorithm>
#include <array>

namespace discsp {

bool is_call_of(const Expression& expression, std::initializer_list<Function> functions) {
    const auto* const function = expression.as<Function>();
    return function != nullptr && std::ranges::find(functions, *function) != functions.end();
}

bool is_negation(const Expression& expression) {
    const auto* const op = expression.as<UnaryOperator>();
    return op != nullptr && *op == UnaryOperator::negation;
}

bool is_condition(const Expression& expression) {
    return expression.as<Expression::Comparison>() != nullptr || is_negation(expression) ||
           is_call_of(expression,
                      {Function::all, Function::any, Function::to_bool, Function::all_different,
                       Function::cumulative, Function::no_overlap}) ||
           (expression.as<Connective>() != nullptr &&
            std::ranges::all_of(expression.operands, is_condition));
}

Comparator opposite_of(Comparator comparator) {
    using enum Comparator;
    constexpr std::array opposites{not_equal,     equal, greater_or_equal, greater,
                                   less_or_equal, less,  not_in,           in};
    return opposites.at(static_cast<std::size_t>(comparator));
}

} // namespace discsp
