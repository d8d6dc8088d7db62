#include "problems/expression/evaluate.hpp"

#include "problems/expression/scheduling.hpp"

#include <boost/container/small_vector.hpp>

#include <algorithm>

namespace discsp {
namespace {

Operand from_truth(bool truth) {
    return std::int64_t{truth ? 1 : 0};
}

bool holds(const Operand& left, Comparator comparator, const Operand& right) {
    switch (comparator) {
    case Comparator::equal:
        return equal(left, right);
    case Comparator::not_equal:
        return !equal(left, right);
    case Comparator::less:
        return std::is_lt(order(left, right));
    case Comparator::less_or_equal:
        return std::is_lteq(order(left, right));
    case Comparator::greater:
        return std::is_gt(order(left, right));
    default:
        return std::is_gteq(order(left, right));
    }
}

class Evaluator {
public:
    explicit Evaluator(std::span<const Operand> arguments) : arguments_(arguments) {}

    [[nodiscard]] Operand value(const Expression& expression) const {
        return std::visit([&](const auto& node) { return apply(node, expression.operands); },
                          expression.node);
    }

    /// Carries out a statement, and gives the value of any `return` that it reaches.
    std::optional<Operand> run(const Expression& statement) {
        const Operands operands = statement.operands;
        switch (std::get<Statement>(statement.node)) {
        case Statement::block:
            for (const Expression& each : operands) {
                if (const std::optional<Operand> result = run(each)) {
                    return result;
                }
            }
            break;
        case Statement::assign:
            assign(std::get<Expression::Local>(operands[0].node), value(operands[1]));
            break;
        case Statement::branch:
            for (std::size_t at = 0; at < operands.size(); at += 2) {
                if (at + 1 == operands.size() || is_true(value(operands[at]))) {
                    return run(operands[std::min(at + 1, operands.size() - 1)]);
                }
            }
            break;
        case Statement::give:
            return value(operands[0]);
        }
        return std::nullopt;
    }

private:
    using Operands = std::span<const Expression>;

    void assign(Expression::Local local, Operand operand) {
        locals_.resize(std::max(locals_.size(), local.index + 1));
        locals_[local.index] = operand;
    }

    [[nodiscard]] Operand apply(Expression::Local local, Operands /*none*/) const {
        if (local.index >= locals_.size() || !locals_[local.index]) {
            throw ArithmeticError("a local name is used before it is assigned");
        }
        return *locals_[local.index];
    }

    static Operand apply(Statement /*node*/, Operands /*parts*/) {
        throw ArithmeticError("a statement has no value");
    }

    static Operand apply(const Expression::Constant& constant, Operands /*none*/) {
        return operand_of(constant.literal);
    }

    [[nodiscard]] Operand apply(Expression::Parameter parameter, Operands /*none*/) const {
        return arguments_[parameter.index];
    }

    [[nodiscard]] Operand apply(UnaryOperator op, Operands operands) const {
        const Operand operand = value(operands[0]);
        if (op == UnaryOperator::negation) {
            return from_truth(!is_true(operand));
        }
        return op == UnaryOperator::minus
                   ? negated(operand)
                   : calculate(std::int64_t{0}, BinaryOperator::add, operand);
    }

    [[nodiscard]] Operand apply(const Expression::Arithmetic& chain, Operands operands) const {
        Operand result = value(operands[0]);
        for (std::size_t at = 1; at < operands.size(); ++at) {
            result = calculate(result, chain.operators[at - 1], value(operands[at]));
        }
        return result;
    }

    [[nodiscard]] Operand apply(const Expression::Comparison& chain, Operands operands) const {
        Operand left = value(operands[0]);
        for (std::size_t at = 1; at < operands.size(); ++at) {
            const Comparator comparator = chain.comparators[at - 1];
            if (comparator == Comparator::in || comparator == Comparator::not_in) {
                return from_truth(is_among(left, operands[at].operands) ==
                                  (comparator == Comparator::in));
            }
            const Operand right = value(operands[at]);
            if (!holds(left, comparator, right)) {
                return from_truth(false);
            }
            left = right;
        }
        return from_truth(true);
    }

    /// Gives the operand that settles the matter, not a truth value.
    [[nodiscard]] Operand apply(Connective connective, Operands operands) const {
        Operand result;
        for (const Expression& operand : operands) {
            result = value(operand);
            if (is_true(result) == (connective == Connective::disjunction)) {
                break;
            }
        }
        return result;
    }

    [[nodiscard]] Operand apply(Expression::Conditional /*node*/, Operands operands) const {
        return value(operands[is_true(value(operands[1])) ? 0 : 2]);
    }

    [[nodiscard]] Operand apply(Function function, Operands operands) const {
        switch (function) {
        case Function::abs:
            return absolute(value(operands[0]));
        case Function::min:
            return extreme(operands, std::partial_ordering::less);
        case Function::max:
            return extreme(operands, std::partial_ordering::greater);
        case Function::sum:
            return sum(operands);
        case Function::round:
            return operands.size() == 1 ? Operand(rounded(value(operands[0])))
                                        : rounded(value(operands[0]), value(operands[1]));
        case Function::to_int:
            return truncated(value(operands[0]));
        case Function::to_float:
            return to_decimal(value(operands[0]));
        case Function::to_bool:
        case Function::any:
            return from_truth(count_true(operands) > 0);
        case Function::all:
            return from_truth(count_true(operands) == operands.size());
        case Function::pow:
            return calculate(value(operands[0]), BinaryOperator::power, value(operands[1]));
        case Function::div:
            return quotient(value(operands[0]), value(operands[1]));
        case Function::mod:
            return remainder(value(operands[0]), value(operands[1]));
        case Function::cumulative:
        case Function::no_overlap:
            return from_truth(is_schedule(operands));
        case Function::count:
            return count(operands[0].operands, value(operands[1]));
        case Function::element:
            return element(operands[0].operands, whole(operands[1]));
        case Function::all_different:
            break;
        }
        return from_truth(all_different(operands));
    }

    static Operand apply(Expression::List /*node*/, Operands /*items*/) {
        throw ArithmeticError("a list has no value of its own");
    }

    [[nodiscard]] std::size_t count_true(Operands operands) const {
        return static_cast<std::size_t>(std::ranges::count_if(
            operands, [this](const Expression& each) { return is_true(value(each)); }));
    }

    [[nodiscard]] bool is_among(const Operand& sought, Operands items) const {
        bool found = false;
        for (const Expression& item : items) {
            found = equal(sought, value(item)) || found;
        }
        return found;
    }

    [[nodiscard]] Operand extreme(Operands operands, std::partial_ordering better) const {
        Operand best = value(operands[0]);
        for (const Expression& operand : operands.subspan(1)) {
            if (const Operand next = value(operand); order(next, best) == better) {
                best = next;
            }
        }
        return best;
    }

    [[nodiscard]] Operand sum(Operands operands) const {
        Operand total = std::int64_t{0};
        for (const Expression& operand : operands) {
            total = calculate(total, BinaryOperator::add, value(operand));
        }
        return total;
    }

    [[nodiscard]] std::int64_t whole(const Expression& expression) const {
        const Operand operand = value(expression);
        if (const auto* const number = std::get_if<std::int64_t>(&operand)) {
            return *number;
        }
        throw ArithmeticError("an index, a time or a demand must be a whole number");
    }

    [[nodiscard]] std::int64_t count(Operands items, const Operand& sought) const {
        return std::ranges::count_if(
            items, [&](const Expression& item) { return equal(value(item), sought); });
    }

    [[nodiscard]] Operand element(Operands items, std::int64_t index) const {
        return index >= 0 && index < std::ssize(items)
                   ? value(items[static_cast<std::size_t>(index)])
                   : throw IndexError();
    }

    /// Without demands, each task takes all the capacity.
    [[nodiscard]] bool is_schedule(Operands lists) const {
        const bool has_demands = lists.size() > 2;
        boost::container::small_vector<ScheduledTask, 16> tasks;
        for (std::size_t at = 0; at < lists[0].operands.size(); ++at) {
            tasks.push_back({whole(lists[0].operands[at]), whole(lists[1].operands[at]),
                             has_demands ? whole(lists[2].operands[at]) : 1});
        }
        return fits_capacity({tasks.data(), tasks.size()}, has_demands ? whole(lists[3]) : 1);
    }

    [[nodiscard]] bool all_different(Operands operands) const {
        boost::container::small_vector<Operand, 16> values;
        for (const Expression& operand : operands) {
            values.push_back(value(operand));
        }
        std::ranges::sort(values, [](const Operand& left, const Operand& right) {
            const bool left_is_text = std::holds_alternative<std::string_view>(left);
            const bool right_is_text = std::holds_alternative<std::string_view>(right);
            return left_is_text == right_is_text ? std::is_lt(order(left, right)) : right_is_text;
        });
        return std::ranges::adjacent_find(values, equal) == values.end();
    }

    std::span<const Operand> arguments_;
    std::vector<std::optional<Operand>> locals_;
};

} // namespace

Operand evaluate(const Expression& expression, std::span<const Operand> arguments) {
    Evaluator evaluator(arguments);
    if (expression.as<Statement>() == nullptr) {
        return evaluator.value(expression);
    }
    if (const std::optional<Operand> result = evaluator.run(expression)) {
        return *result;
    }
    throw ArithmeticError("the function ends without a 'return'");
}

} // namespace discsp
