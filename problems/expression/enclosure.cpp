#include "problems/expression/enclosure.hpp"

#include "problems/expression/operand.hpp"

#include <map>

namespace discsp {
namespace {

using intervals::truth;

/// Throws `ArithmeticError` if it finds no bounds.
class Encloser {
public:
    explicit Encloser(std::span<const Interval> arguments) : arguments_(arguments) {}

    [[nodiscard]] bool is_smooth() const { return is_smooth_; }

    Interval value(const Expression& expression) {
        const Interval result =
            std::visit([&](const auto& node) { return this->apply(node, expression.operands); },
                       expression.node);
        is_smooth_ = is_smooth_ && !result.has_others;
        return result;
    }

    /// The hull of all that a function's body may return.
    Interval result_of(const Expression& body) {
        const bool may_not_return = run(body);
        is_smooth_ = is_smooth_ && !may_not_return;
        return returned_;
    }

private:
    using Operands = std::span<const Expression>;
    /// What each name holds, if it has been assigned.
    using Locals = std::map<std::size_t, Interval>;

    /// Whether the statement after it may be reached.
    bool run(const Expression& statement) {
        const Operands operands = statement.operands;
        switch (std::get<Statement>(statement.node)) {
        case Statement::block:
            return std::ranges::all_of(operands, [&](const Expression& each) { return run(each); });
        case Statement::assign:
            locals_.insert_or_assign(std::get<Expression::Local>(operands[0].node).index,
                                     value(operands[1]));
            return true;
        case Statement::branch:
            return run_branches(operands);
        default:
            returned_ = hull(returned_, value(operands[0]));
            return false;
        }
    }

    /// Follows every branch that may be taken, and unites the locals of those that go on.
    bool run_branches(Operands operands) {
        const Locals before = locals_;
        std::optional<Locals> after;
        for (bool may_pass = true; may_pass;) {
            locals_ = before;
            const bool is_else = operands.size() < 2;
            const Interval condition = is_else ? truth(false, true) : value(operands[0]);
            if (condition.may_be_true() && (operands.empty() || run(operands[is_else ? 0 : 1]))) {
                after = after ? united(*after, locals_) : locals_;
            }
            may_pass = condition.may_be_false();
            operands = operands.subspan(is_else ? 0 : 2);
        }
        locals_ = after.value_or(before);
        return after.has_value();
    }

    Locals united(Locals left, const Locals& right) {
        for (const auto& [index, interval] : right) {
            is_smooth_ = is_smooth_ && left.size() == right.size() && left.contains(index);
            left[index] = hull(left[index], interval);
        }
        is_smooth_ = is_smooth_ && left.size() == right.size();
        return left;
    }

    /// For what may be an error, or is followed only loosely.
    Interval roughly(const Interval& result) {
        is_smooth_ = false;
        return result;
    }

    /// Neither a list nor a statement has a value.
    template <class Node>
    Interval apply(const Node& /*any other*/, Operands /*operands*/) {
        return roughly({});
    }

    static Interval apply(const Expression::Constant& constant, Operands /*none*/) {
        return Interval::of(constant.literal);
    }

    Interval apply(const Expression::Parameter& parameter, Operands /*none*/) {
        return arguments_[parameter.index];
    }

    Interval apply(const Expression::Local& local, Operands /*none*/) {
        const auto found = locals_.find(local.index);
        return found != locals_.end() ? found->second : roughly({});
    }

    Interval apply(const UnaryOperator& op, Operands operands) {
        const Interval operand = value(operands[0]);
        if (op == UnaryOperator::negation) {
            return intervals::negation(operand);
        }
        return op == UnaryOperator::minus ? intervals::negated(operand) : operand;
    }

    Interval apply(const Expression::Arithmetic& chain, Operands operands) {
        Interval result = value(operands[0]);
        for (std::size_t at = 1; at < operands.size(); ++at) {
            const BinaryOperator op = chain.operators[at - 1];
            is_smooth_ = is_smooth_ && op <= BinaryOperator::multiply;
            result = intervals::calculated(result, op, value(operands[at]));
        }
        return result;
    }

    Interval apply(const Expression::Comparison& chain, Operands operands) {
        Interval result = truth(false, true);
        Interval left = value(operands[0]);
        for (std::size_t at = 1; at < operands.size(); ++at) {
            const Comparator comparator = chain.comparators[at - 1];
            if (comparator == Comparator::in || comparator == Comparator::not_in) {
                return roughly(truth(true, true));
            }
            const Interval right = value(operands[at]);
            result = intervals::both(result, intervals::compared(left, comparator, right));
            left = right;
        }
        return result;
    }

    /// Its value is that of the first operand that settles the matter, or else of the last.
    Interval apply(const Connective& connective, Operands operands) {
        Interval result = value(operands.back());
        for (std::size_t at = operands.size() - 1; at-- > 0;) {
            const Interval first = value(operands[at]);
            result = connective == Connective::conjunction
                         ? chosen(first, result, when_false(first))
                         : chosen(first, when_true(first), result);
        }
        return result;
    }

    Interval apply(const Expression::Conditional& /*node*/, Operands operands) {
        return chosen(value(operands[1]), value(operands[0]), value(operands[2]));
    }

    Interval apply(const Function& function, Operands operands) {
        switch (function) {
        case Function::abs:
            return intervals::absolute(value(operands[0]));
        case Function::min:
        case Function::max:
        case Function::sum:
            return folded(function, operands);
        case Function::round:
        case Function::to_int:
        case Function::to_float:
            return roughly(converted(function, operands));
        case Function::pow:
        case Function::div:
        case Function::mod:
            return roughly(binary(function, value(operands[0]), value(operands[1])));
        case Function::count:
            return roughly(Interval::between(0, std::ssize(operands[0].operands)));
        case Function::element:
            return roughly(any_item(operands[0].operands));
        default:
            return function == Function::all_different && operands.size() == 2
                       ? intervals::compared(value(operands[0]), Comparator::not_equal,
                                             value(operands[1]))
                       : roughly(truth(true, true));
        }
    }

    /// An index that is out of range counts as an infinite value does.
    Interval any_item(Operands items) {
        Interval result{.has_others = true};
        for (const Expression& item : items) {
            result = hull(result, value(item));
        }
        return result;
    }

    Interval folded(Function function, Operands operands) {
        if (operands.empty()) {
            return Interval::between(0, 0);
        }
        Interval result = value(operands[0]);
        for (const Expression& operand : operands.subspan(1)) {
            result = function == Function::sum
                         ? intervals::calculated(result, BinaryOperator::add, value(operand))
                         : intervals::extreme(function, result, value(operand));
        }
        return result;
    }

    Interval converted(Function function, Operands operands) {
        const Interval operand = value(operands[0]);
        if (function == Function::to_float) {
            return intervals::calculated(operand, BinaryOperator::multiply, Interval::of(1.0));
        }
        Interval result = intervals::to_integers(operand);
        if (operands.size() == 2) { // rounding to some decimals stays between the same integers
            result.is_decimal = operand.is_decimal;
            result.has_others = operand.has_others;
        }
        return result;
    }

    /// Truncating gives what rounding down does, or one more. What is left has the dividend's sign.
    static Interval binary(Function function, const Interval& left, const Interval& right) {
        if (function == Function::pow) {
            return intervals::calculated(left, BinaryOperator::power, right);
        }
        if (function == Function::div) {
            Interval quotient = intervals::calculated(left, BinaryOperator::floor_divide, right);
            quotient.high += left.low < 0 || right.low < 0 ? 1 : 0;
            return intervals::to_integers(quotient);
        }
        const long double most = std::max(intervals::absolute(right).high - 1, 0.0L);
        return intervals::to_integers(
            {std::clamp(left.low, -most, 0.0L), std::clamp(left.high, 0.0L, most)});
    }

    static Interval when_true(Interval operand) {
        operand.low = operand.low == 0 && !operand.is_decimal ? 1 : operand.low;
        return operand;
    }

    static Interval when_false(const Interval& operand) {
        return {0, 0, operand.is_decimal, operand.has_others};
    }

    static Interval chosen(const Interval& condition, const Interval& if_true,
                           const Interval& if_false) {
        if (!condition.may_be_true()) {
            return if_false;
        }
        return condition.may_be_false() ? hull(if_true, if_false) : if_true;
    }

    std::span<const Interval> arguments_;
    Locals locals_;
    Interval returned_;
    bool is_smooth_ = true;
};

} // namespace

std::optional<Enclosure> enclose(const Expression& expression,
                                 std::span<const Interval> arguments) {
    Encloser encloser(arguments);
    try {
        const Interval values = expression.as<Statement>() != nullptr
                                    ? encloser.result_of(expression)
                                    : encloser.value(expression);
        return Enclosure{values, encloser.is_smooth()};
    } catch (const ArithmeticError&) {
        return std::nullopt;
    }
}

} // namespace discsp
