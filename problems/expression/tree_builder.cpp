#include "problems/expression/tree_builder.hpp"

#include "problems/support/errors.hpp"
#include "problems/support/limits.hpp"
#include "problems/support/text.hpp"
#include "problems/values/cost.hpp"

#include <fmt/core.h>

#include <iterator>
#include <span>

namespace discsp {
namespace {

bool is_list(const Expression& expression) {
    return expression.as<Expression::List>() != nullptr;
}

char unescape(char escaped) {
    switch (escaped) {
    case 'n':
        return '\n';
    case 'r':
        return '\r';
    case 't':
        return '\t';
    case '\\':
    case '\'':
    case '"':
        return escaped;
    default:
        throw InputError(fmt::format("the escape {} is not supported in text",
                                     in_quotes(std::string{'\\', escaped})));
    }
}

void check_arguments(Function function, std::size_t count) {
    const auto require = [&](bool fits, std::string_view expected) {
        if (!fits) {
            throw InputError(
                fmt::format("{}() takes {}, not {}", spelling(function), expected, count));
        }
    };
    switch (function) {
    case Function::abs:
    case Function::to_int:
    case Function::to_float:
    case Function::to_bool:
        return require(count == 1, "one argument");
    case Function::pow:
    case Function::div:
    case Function::mod:
    case Function::no_overlap:
    case Function::count:
    case Function::element:
        return require(count == 2, "two arguments");
    case Function::cumulative:
        return require(count == 4, "four arguments");
    case Function::round:
        return require(count == 1 || count == 2, "one or two arguments");
    case Function::min:
    case Function::max:
        return require(count >= 1, "at least one argument");
    case Function::sum:
    case Function::all:
    case Function::any:
    case Function::all_different:
        return;
    }
}

bool takes_list(Function function) {
    return function == Function::min || function == Function::max || function == Function::sum ||
           function == Function::all || function == Function::any ||
           function == Function::all_different;
}

void check_list_arguments(Function function, const std::vector<Expression>& arguments) {
    for (const Expression& list : std::span(arguments).first(lists_taken_by(function))) {
        if (!is_list(list)) {
            throw InputError(fmt::format("{}() takes {} first, such as [1, 2]", spelling(function),
                                         counted(lists_taken_by(function), "list")));
        }
        if (list.operands.size() != arguments[0].operands.size()) {
            throw InputError(fmt::format("the lists of {}() differ in length", spelling(function)));
        }
    }
}

/// Lists exist only to the right of `in`, and for the functions that keep them. Those given to
/// others were unpacked by then.
void check_lists(const Expression& expression, bool list_expected) {
    if (list_expected && !is_list(expression)) {
        throw InputError("'in' must be followed by a list, such as [1, 2]");
    }
    if (!list_expected && is_list(expression)) {
        throw InputError(
            "a list can only follow 'in', have an index, or be given to min, max, sum, "
            "all, any, all_different, count, cumulative or no_overlap");
    }
    const auto* const function = expression.as<Function>();
    const std::size_t lists = function != nullptr ? lists_taken_by(*function) : 0;
    const auto* const comparison = expression.as<Expression::Comparison>();
    for (std::size_t at = 0; at < expression.operands.size(); ++at) {
        const bool after_in =
            comparison != nullptr && at > 0 && comparison->comparators[at - 1] >= Comparator::in;
        if (after_in && at + 1 < expression.operands.size()) {
            throw InputError("'in' must come last in a chain of comparisons");
        }
        check_lists(expression.operands[at], after_in || at < lists);
    }
}

} // namespace

void TreeBuilder::open() {
    groups_.push_back({operands_.size(), symbols_.size()});
}

void TreeBuilder::descend() {
    limits::nesting.enforce(++depth_, "the expression is nested");
}

void TreeBuilder::number(std::string_view spelling) {
    std::string digits(spelling);
    std::erase(digits, '_');
    if (digits.find_first_of(".eE") == std::string::npos) {
        const auto integer = parse_number<std::int64_t>(digits);
        if (!integer) {
            throw InputError(fmt::format("overflow: {} does not fit 64 bits", in_quotes(spelling)));
        }
        return constant(*integer);
    }
    const auto decimal = parse_number<double>(digits);
    if (!decimal) {
        throw InputError(fmt::format("overflow: {} is out of range", in_quotes(spelling)));
    }
    constant(*decimal);
}

void TreeBuilder::text(std::string_view quoted) {
    std::string plain;
    for (std::size_t at = 1; at + 1 < quoted.size(); ++at) {
        plain += quoted[at] == '\\' ? unescape(quoted[++at]) : quoted[at];
    }
    constant(std::move(plain));
}

void TreeBuilder::truth(std::string_view spelling) {
    constant(spelling == "True");
}

void TreeBuilder::name(std::string_view identifier) {
    const auto [entry, added] = parameters_.emplace(identifier, names_.size());
    if (added) {
        names_.emplace_back(identifier);
    }
    operands_.push_back({Expression::Parameter{entry->second}, {}});
}

void TreeBuilder::quoted_name(std::string_view quoted) {
    std::string plain;
    for (std::size_t at = 1; at + 1 < quoted.size(); ++at) {
        plain += quoted[at] == '`' ? quoted[++at] : quoted[at];
    }
    name(plain);
}

void TreeBuilder::close_arithmetic() {
    close_several(Expression::Arithmetic{group_symbols<BinaryOperator>()});
}

void TreeBuilder::close_comparison() {
    close_several(Expression::Comparison{group_symbols<Comparator>()});
}

void TreeBuilder::close_unary() {
    close(group_symbols<UnaryOperator>().front());
}

void TreeBuilder::close_call() {
    const std::string_view called = symbols_[groups_.back().first_symbol];
    const auto function = symbol_spelt<Function>(called);
    if (!function) {
        throw InputError(fmt::format("unknown function {}{}", in_quotes(called),
                                     suggestion_or_choices(called, {spellings<Function>.begin(),
                                                                    spellings<Function>.end()})));
    }
    close(*function);
    std::vector<Expression>& arguments = operands_.back().operands;
    if (takes_list(*function) && arguments.size() == 1 && is_list(arguments[0])) {
        arguments = std::vector(std::move(arguments[0].operands));
    }
    check_arguments(*function, arguments.size());
    check_list_arguments(*function, arguments);

    // float('inf') is how Python spells infinity.
    const auto* const argument =
        *function == Function::to_float ? arguments[0].as<Expression::Constant>() : nullptr;
    if (argument != nullptr && std::holds_alternative<std::string>(argument->literal)) {
        if (const auto cost = Cost::parse(to_text(argument->literal))) {
            operands_.pop_back();
            constant(std::visit([](auto n) { return static_cast<double>(n); }, cost->number()));
        }
    }
}

void TreeBuilder::close_brackets() {
    const Group group = groups_.back();
    if (operands_.size() == group.first_operand + 1 && symbols_.size() == group.first_symbol) {
        groups_.pop_back();
    } else {
        close_list();
    }
}

ParsedExpression TreeBuilder::finish() && {
    check_lists(operands_.back(), false);
    return {std::move(operands_.back()), std::move(names_)};
}

template <class Symbol>
std::vector<Symbol> TreeBuilder::group_symbols() const {
    std::vector<Symbol> symbols;
    for (std::size_t at = groups_.back().first_symbol; at < symbols_.size(); ++at) {
        symbols.push_back(symbol_spelt<Symbol>(symbols_[at]).value());
    }
    return symbols;
}

void TreeBuilder::close(Expression::Node node) {
    const Group group = groups_.back();
    groups_.pop_back();
    const auto first = operands_.begin() + static_cast<std::ptrdiff_t>(group.first_operand);
    Expression closed{std::move(node),
                      {std::make_move_iterator(first), std::make_move_iterator(operands_.end())}};
    operands_.erase(first, operands_.end());
    operands_.push_back(std::move(closed));
    symbols_.resize(group.first_symbol);
}

void TreeBuilder::close_several(Expression::Node node) {
    if (operands_.size() == groups_.back().first_operand + 1) {
        groups_.pop_back();
    } else {
        close(std::move(node));
    }
}

void TreeBuilder::constant(Literal literal) {
    operands_.push_back({Expression::Constant{std::move(literal)}, {}});
}

} // namespace discsp
