#include "apps/benchmark/cp_sat/formulas.hpp"

#include "problems/expression/linear.hpp"
#include "problems/support/text.hpp"

#include <algorithm>

namespace discsp::benchmark::cp_sat {
namespace {

std::int64_t integer_of(const Literal& literal) {
    if (const auto* const integer = std::get_if<std::int64_t>(&literal)) {
        return *integer;
    }
    if (const bool* const truth = std::get_if<bool>(&literal)) {
        return *truth ? 1 : 0;
    }
    throw NotTranslated("the value " + in_quotes(to_text(literal)));
}

template <class Kind>
bool is(const Expression& expression, Kind kind) {
    return expression.as<Kind>() != nullptr && *expression.as<Kind>() == kind;
}

bool is_condition(const Expression& expression) {
    return expression.as<Expression::Comparison>() != nullptr ||
           expression.as<Connective>() != nullptr || is(expression, UnaryOperator::negation);
}

Comparator comparator_of(const Expression& comparison) {
    if (comparison.operands.size() != 2) {
        throw NotTranslated("a chain of comparisons");
    }
    return comparison.as<Expression::Comparison>()->comparators.front();
}

bool is_membership(Comparator comparator) {
    return comparator == Comparator::in || comparator == Comparator::not_in;
}

/// CP-SAT takes no sum as a start, or in `all_different`.
const LinearForm& affine(const LinearForm& form) {
    if (form.terms.size() > 1) {
        throw NotTranslated("a sum in a global constraint");
    }
    return form;
}

} // namespace

void FormulaTranslator::require(const Expression& condition) {
    const std::vector<Expression>& operands = condition.operands;
    if (is(condition, Function::all_different)) {
        const Forms forms = numbers(operands);
        std::ranges::for_each(forms, affine);
        model_.all_different(forms);
    } else if (is(condition, Function::cumulative)) {
        require_cumulative(operands);
    } else if (condition.as<Expression::Comparison>() != nullptr &&
               !is_membership(comparator_of(condition)) && symbolic(operands[0]) == nullptr) {
        const Forms sides = numbers(operands);
        model_.require(sides[0] - sides[1], comparator_of(condition));
    } else {
        model_.require(number(condition), Comparator::not_equal);
    }
}

void FormulaTranslator::require_cumulative(const std::vector<Expression>& operands) {
    std::vector<Task> tasks;
    for (const LinearForm& start : numbers(operands[0].operands)) {
        const std::size_t at = tasks.size();
        tasks.push_back({affine(start), constant(operands[1].operands.at(at)),
                         constant(operands[2].operands.at(at))});
    }
    model_.cumulative(tasks, constant(operands[3]));
}

LinearForm FormulaTranslator::number(const Expression& expression) {
    LinearSum sum;
    sum.add(expression);
    LinearForm form;
    for (const auto& [coefficient, part] : sum.terms) {
        form.add(atom(*part), coefficient);
    }
    return form;
}

LinearForm FormulaTranslator::atom(const Expression& expression) {
    if (const auto* const fixed = expression.as<Expression::Constant>()) {
        return integer_of(fixed->literal);
    }
    if (const auto* const parameter = expression.as<Expression::Parameter>()) {
        return number_in(arguments_[parameter->index]);
    }
    if (const auto* const function = expression.as<Function>()) {
        return call(*function, expression.operands);
    }
    if (expression.as<Expression::Arithmetic>() != nullptr) {
        return arithmetic(expression);
    }
    if (is_condition(expression)) {
        return truth(expression);
    }
    throw NotTranslated("an 'if', or a function's body");
}

Forms FormulaTranslator::numbers(const std::vector<Expression>& expressions) {
    Forms forms;
    forms.reserve(expressions.size());
    for (const Expression& expression : expressions) {
        forms.push_back(number(expression));
    }
    return forms;
}

std::int64_t FormulaTranslator::constant(const Expression& expression) {
    const LinearForm form = number(expression);
    if (!form.terms.empty()) {
        throw NotTranslated("a variable as a divisor, an item to pick or a task's size");
    }
    return form.offset;
}

LinearForm FormulaTranslator::number_in(const Argument& argument) {
    if (argument.domain->is_range()) {
        return argument.variable;
    }
    LinearForm form;
    for (const Value value : argument.domain->values()) {
        form.add(has_value(argument, value), integer_of(argument.domain->literal(value)));
    }
    return form;
}

LinearForm FormulaTranslator::arithmetic(const Expression& chain) {
    LinearForm result = number(chain.operands.front());
    for (std::size_t at = 1; at < chain.operands.size(); ++at) {
        const BinaryOperator op = chain.as<Expression::Arithmetic>()->operators[at - 1];
        const Expression& operand = chain.operands[at];
        if (op == BinaryOperator::multiply) {
            result = model_.product(result, number(operand));
        } else if (op == BinaryOperator::modulo && constant(operand) > 0) {
            result = model_.remainder(result, constant(operand));
        } else {
            throw NotTranslated(in_quotes(spelling(op)));
        }
    }
    return result;
}

LinearForm FormulaTranslator::call(Function function, const std::vector<Expression>& operands) {
    switch (function) {
    case Function::max:
        return model_.maximum(numbers(operands));
    case Function::count:
        return count(operands[0], operands[1]);
    case Function::element:
        return element(operands[0], operands[1]);
    default:
        throw NotTranslated(in_quotes(spelling(function)));
    }
}

LinearForm FormulaTranslator::element(const Expression& list, const Expression& index) {
    const LinearForm position = number(index);
    const auto [least, most] = model_.bounds_of(position);
    if (least < 0 || most >= std::ssize(list.operands)) {
        throw NotTranslated("an index that may be out of range");
    }
    LinearForm picked;
    for (std::int64_t at = least; at <= most; ++at) {
        picked.add(model_.truth(position - at, Comparator::equal),
                   constant(list.operands[static_cast<std::size_t>(at)]));
    }
    return picked;
}

LinearForm FormulaTranslator::truth(const Expression& condition) {
    const std::vector<Expression>& operands = condition.operands;
    if (condition.as<Expression::Comparison>() != nullptr) {
        return comparison(operands[0], comparator_of(condition), operands[1]);
    }
    if (!std::ranges::all_of(operands, is_condition)) {
        throw NotTranslated("a number as a condition");
    }
    LinearForm true_ones;
    for (const Expression& operand : operands) {
        true_ones.add(truth(operand));
    }
    if (is(condition, UnaryOperator::negation)) {
        return 1 - true_ones;
    }
    const std::int64_t needed = is(condition, Connective::conjunction) ? std::ssize(operands) : 1;
    return model_.truth(true_ones - needed, Comparator::greater_or_equal);
}

LinearForm FormulaTranslator::comparison(const Expression& left, Comparator comparator,
                                         const Expression& right) {
    switch (comparator) {
    case Comparator::equal:
        return equality(left, right);
    case Comparator::not_equal:
        return 1 - equality(left, right);
    case Comparator::in:
        return model_.truth(count(right, left), Comparator::greater);
    case Comparator::not_in:
        return 1 - comparison(left, Comparator::in, right);
    default:
        const LinearForm minuend = number(left);
        return model_.truth(minuend - number(right), comparator);
    }
}

LinearForm FormulaTranslator::equality(const Expression& left, const Expression& right) {
    const Argument* const one = symbolic(left);
    const Argument* const other = symbolic(right);
    if (one != nullptr && other != nullptr && one->domain->has_same_values(*other->domain)) {
        return model_.truth(LinearForm(one->variable) - other->variable, Comparator::equal);
    }
    if (one == nullptr && other != nullptr) {
        return equality(right, left);
    }
    const auto* const fixed = right.as<Expression::Constant>();
    if (one != nullptr && fixed != nullptr && std::holds_alternative<std::string>(fixed->literal)) {
        const auto& values = one->domain->listed();
        const auto at =
            static_cast<std::size_t>(std::ranges::find(values, fixed->literal) - values.begin());
        return at < values.size() ? has_value(*one, id_at<Value>(at)) : LinearForm();
    }
    const LinearForm minuend = number(left);
    return model_.truth(minuend - number(right), Comparator::equal);
}

LinearForm FormulaTranslator::count(const Expression& list, const Expression& sought) {
    LinearForm matches;
    for (const Expression& item : list.operands) {
        const bool is_fixed = item.as<Expression::Constant>() != nullptr;
        // With the constant second, `x == 2` is one truth in the model, wherever it is asked.
        matches.add(is_fixed ? equality(sought, item) : equality(item, sought));
    }
    return matches;
}

Var FormulaTranslator::has_value(const Argument& argument, Value value) {
    return model_.truth(LinearForm(argument.variable) - argument.code_of(value), Comparator::equal);
}

const Argument* FormulaTranslator::symbolic(const Expression& expression) const {
    const auto* const parameter = expression.as<Expression::Parameter>();
    return parameter != nullptr && arguments_[parameter->index].domain->has_text()
               ? &arguments_[parameter->index]
               : nullptr;
}

} // namespace discsp::benchmark::cp_sat
