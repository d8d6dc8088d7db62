#include "algorithms/engine/sat/formula_encoder.hpp"

#include "algorithms/engine/sat/estimate.hpp"
#include "algorithms/engine/sat/globals.hpp"
#include "problems/expression/forms.hpp"
#include "problems/expression/terms.hpp"

#include <algorithm>

namespace discsp::sat {
namespace {

std::int64_t whole(const Operand& operand) {
    const auto* const number = std::get_if<std::int64_t>(&operand);
    if (number == nullptr || *number > largest_number || *number < -largest_number) {
        throw Unencodable();
    }
    return *number;
}

Integers negated(const Integers& terms) {
    Integers all;
    for (const Integer& term : terms) {
        all.push_back(scaled(term, -1));
    }
    return all;
}

} // namespace

template <class Code>
std::optional<Integer> FormulaEncoder::unary(const Expression& expression, const Code& code) {
    const std::vector<std::size_t> used = parameters_in(expression);
    if (used.size() > 1) {
        return std::nullopt;
    }
    if (used.empty()) {
        return Integer(cnf_, std::vector{code(value_of(expression))});
    }
    std::vector<std::int64_t> results;
    std::ranges::transform(tabulate(expression, used.front(), *domains_[used.front()]),
                           std::back_inserter(results), code);
    return parameters_[used.front()]->mapped(results);
}

Lit FormulaEncoder::holds(const Expression& condition, bool truth) {
    const Operands operands = condition.operands;
    if (const auto known = unary(condition, [&](const Operand& value) {
            return std::int64_t{is_true(value) == truth};
        })) {
        return known->at_least(1);
    }
    if (is_negation(condition)) {
        return holds(operands[0], !truth);
    }
    if (const auto* const connective = condition.as<Connective>()) {
        return all_or_any(operands, *connective == Connective::conjunction, truth);
    }
    if (is_call_of(condition, {Function::all, Function::any, Function::to_bool})) {
        return all_or_any(operands, is_call_of(condition, {Function::all}), truth);
    }
    if (condition.as<Expression::Conditional>() != nullptr) {
        return cnf_.any_of({cnf_.all_of({holds(operands[1]), holds(operands[0], truth)}),
                            cnf_.all_of({holds(operands[1], false), holds(operands[2], truth)})});
    }
    std::vector<Lit> parts;
    if (const auto* const chain = condition.as<Expression::Comparison>()) {
        for (std::size_t at = 1; at < operands.size(); ++at) {
            parts.push_back(
                compare(operands[at - 1], chain->comparators[at - 1], operands[at], truth));
        }
        return truth ? cnf_.all_of(std::move(parts)) : cnf_.any_of(std::move(parts));
    }
    if (is_call_of(condition, {Function::all_different})) {
        std::vector<const Expression*> items;
        for (const Expression& item : operands) {
            for (const Expression* const earlier :
                 std::span(items).first(truth ? 0 : items.size())) {
                parts.push_back(compare(*earlier, Comparator::equal, item, true));
            }
            items.push_back(&item);
        }
        return truth ? distinct(items) : cnf_.any_of(std::move(parts));
    }
    if (is_call_of(condition, {Function::cumulative, Function::no_overlap})) {
        return truth ? schedule(operands) : throw Unencodable();
    }
    const Integer number = integer(condition);
    return truth ? cnf_.any_of({number.at_most(-1), number.at_least(1)})
                 : cnf_.all_of({number.at_least(0), number.at_most(0)});
}

Lit FormulaEncoder::all_or_any(Operands conditions, bool is_all, bool truth) {
    std::vector<Lit> parts;
    for (const Expression& condition : conditions) {
        parts.push_back(holds(condition, truth));
    }
    return is_all == truth ? cnf_.all_of(std::move(parts)) : cnf_.any_of(std::move(parts));
}

Lit FormulaEncoder::compare(const Expression& left, Comparator comparator, const Expression& right,
                            bool truth) {
    comparator = truth ? comparator : opposite_of(comparator);
    if (comparator == Comparator::in || comparator == Comparator::not_in) {
        std::vector<Lit> parts;
        for (const Expression& item : right.operands) {
            parts.push_back(
                holds(term::compare(left, Comparator::equal, item), comparator == Comparator::in));
        }
        return comparator == Comparator::in ? cnf_.any_of(std::move(parts))
                                            : cnf_.all_of(std::move(parts));
    }
    if (comparator == Comparator::not_equal && parameters_in(left).size() == 1 &&
        parameters_in(right).size() == 1) {
        return distinct({&left, &right});
    }
    LinearSum difference;
    difference.add(left);
    difference.add(right, -1);
    if (const std::optional<std::size_t> distance = find_distance(difference)) {
        return compare_by_sign(difference, *distance, comparator);
    }
    return compare_with_zero(difference, comparator);
}

/// `abs(e)` is the greater of `e` and `-e`, and so needs no number of its own.
Lit FormulaEncoder::compare_by_sign(const LinearSum& sum, std::size_t absolute,
                                    Comparator comparator) {
    if (comparator == Comparator::equal) {
        return cnf_.all_of({compare_by_sign(sum, absolute, Comparator::less_or_equal),
                            compare_by_sign(sum, absolute, Comparator::greater_or_equal)});
    }
    if (comparator == Comparator::not_equal) {
        return cnf_.any_of({compare_by_sign(sum, absolute, Comparator::less),
                            compare_by_sign(sum, absolute, Comparator::greater)});
    }
    const auto [coefficient, part] = sum.terms[absolute];
    if (coefficient > largest_number || coefficient < -largest_number) {
        throw Unencodable();
    }
    std::vector<Lit> cases;
    for (const int sign : {1, -1}) {
        LinearSum signed_sum = sum;
        signed_sum.terms.erase(signed_sum.terms.begin() + static_cast<std::ptrdiff_t>(absolute));
        signed_sum.add(part->operands.front(), sign * coefficient);
        cases.push_back(compare_with_zero(signed_sum, comparator));
    }
    const bool is_upper_bound = (comparator == Comparator::less ||
                                 comparator == Comparator::less_or_equal) == (coefficient > 0);
    return is_upper_bound ? cnf_.all_of(std::move(cases)) : cnf_.any_of(std::move(cases));
}

Lit FormulaEncoder::compare_with_zero(const LinearSum& sum, Comparator comparator) {
    const Integers terms = terms_of(sum);
    const auto at_most = [&](std::int64_t bound) { return sum_at_most(cnf_, terms, bound); };
    const auto at_least = [&](std::int64_t bound) {
        return sum_at_most(cnf_, negated(terms), -bound);
    };
    switch (comparator) {
    case Comparator::equal:
        return cnf_.all_of({at_most(0), at_least(0)});
    case Comparator::not_equal:
        return cnf_.any_of({at_most(-1), at_least(1)});
    case Comparator::less:
        return at_most(-1);
    case Comparator::less_or_equal:
        return at_most(0);
    case Comparator::greater:
        return at_least(1);
    default:
        return at_least(0);
    }
}

/// Only equality matters here, so a text can stand as a number that no other value has.
Lit FormulaEncoder::distinct(const std::vector<const Expression*>& items) {
    std::map<std::string_view, std::int64_t> codes;
    const auto code = [&](const Operand& value) {
        const auto* const text = std::get_if<std::string_view>(&value);
        return text == nullptr
                   ? whole(value)
                   : codes.try_emplace(*text, largest_number + 1 + std::ssize(codes)).first->second;
    };
    Integers numbers;
    for (const Expression* const item : items) {
        const std::optional<Integer> known = unary(*item, code);
        numbers.push_back(known ? *known : integer(*item));
    }
    return all_different(cnf_, numbers);
}

Lit FormulaEncoder::schedule(Operands lists) {
    const bool has_demands = lists.size() > 2;
    const Integer one(cnf_, std::vector<std::int64_t>{1});
    std::vector<Task> tasks;
    for (std::size_t at = 0; at < lists[0].operands.size(); ++at) {
        const Integer start = integer(lists[0].operands[at]);
        const Integer duration = integer(lists[1].operands[at]);
        const Integer demand = has_demands ? integer(lists[2].operands[at]) : one;
        if (duration.values().front() < 0 || demand.values().front() < 0) {
            throw Unencodable();
        }
        tasks.push_back({start, sum_of(cnf_, {start, duration}), demand});
    }
    return cumulative(cnf_, tasks, has_demands ? integer(lists[3]) : one);
}

Integer FormulaEncoder::integer(const Expression& expression) {
    const Operands operands = expression.operands;
    if (std::optional<Integer> known = unary(expression, whole)) {
        return std::move(*known);
    }
    if (is_condition(expression)) {
        return truth_of(expression);
    }
    if (is_call_of(expression, {Function::max})) {
        return greatest_of(cnf_, integers(operands));
    }
    if (is_call_of(expression, {Function::min})) {
        return scaled(greatest_of(cnf_, negated(integers(operands))), -1);
    }
    if (is_call_of(expression, {Function::element})) {
        return element(operands[0], operands[1]);
    }
    if (is_call_of(expression, {Function::count})) {
        Integers ones;
        for (const Expression& item : operands[0].operands) {
            ones.push_back(integer(term::compare(item, Comparator::equal, operands[1])));
        }
        return sum_of(cnf_, std::move(ones));
    }
    if (expression.as<Expression::Conditional>() != nullptr) {
        return item_at(cnf_, {integer(operands[2]), integer(operands[0])}, truth_of(operands[1]));
    }
    LinearSum sum;
    sum.add(expression);
    return sum.terms.size() == 1 && sum.terms.front().part == &expression
               ? by_table(expression)
               : sum_of(cnf_, terms_of(sum));
}

/// One of the two implications must apply, and so each is an equivalence.
Integer FormulaEncoder::truth_of(const Expression& condition) {
    cnf_.reserve(1);
    const Lit if_true = holds(condition);
    cnf_.add({if_true, holds(condition, false)});
    return {cnf_, if_true};
}

Integer FormulaEncoder::element(const Expression& list, const Expression& index) {
    const Integer place = integer(index);
    Integers items;
    for (const std::int64_t at : place.values()) {
        if (at < 0 || at >= std::ssize(list.operands)) {
            throw Unencodable();
        }
        items.push_back(integer(list.operands[static_cast<std::size_t>(at)]));
    }
    return item_at(cnf_, items, place);
}

/// Applies the expression's own operator to every tuple of its operands' values.
Integer FormulaEncoder::by_table(const Expression& expression) {
    if (expression.as<Statement>() != nullptr) {
        throw Unencodable();
    }
    const Integers operands = integers(expression.operands);
    Expression step{expression.node, {}};
    double tuples = 1;
    for (const Integer& operand : operands) {
        step.operands.push_back(term::parameter(step.operands.size()));
        tuples *= static_cast<double>(operand.size());
    }
    cnf_.reserve(10 * tuples);
    const auto for_each_tuple = [&](const auto& visit) {
        for (std::size_t tuple = 0; tuple < static_cast<std::size_t>(tuples); ++tuple) {
            std::vector<Operand> values;
            std::vector<Lit> unless;
            for (std::size_t rest = tuple; const Integer& operand : operands) {
                values.emplace_back(operand.values()[rest % operand.size()]);
                unless.push_back(-operand.has_rank(rest % operand.size()));
                rest /= operand.size();
            }
            visit(whole(value_of(step, values)), unless);
        }
    };
    std::vector<std::int64_t> results;
    for_each_tuple(
        [&](std::int64_t value, const std::vector<Lit>& /*unless*/) { results.push_back(value); });
    if (operands.size() == 1) {
        return operands.front().mapped(results);
    }
    Integer result(cnf_, std::move(results));
    for_each_tuple([&](std::int64_t value, std::vector<Lit>& clause) {
        clause.push_back(result.at_least(value));
        cnf_.add(clause);
        clause.back() = result.at_most(value);
        cnf_.add(clause);
    });
    return result;
}

/// All that depends on one parameter alone becomes one term.
Integers FormulaEncoder::terms_of(const LinearSum& sum) {
    std::map<std::vector<std::size_t>, term::Terms> alone;
    Integers terms;
    for (const auto& [coefficient, part] : sum.terms) {
        if (const std::vector<std::size_t> used = parameters_in(*part); used.size() <= 1) {
            alone[used].push_back(term::times(term::number(coefficient), *part));
        } else {
            terms.push_back(scaled(integer(*part), coefficient));
        }
    }
    for (auto& [used, parts] : alone) {
        terms.push_back(integer(term::call(Function::sum, std::move(parts))));
    }
    return terms;
}

Integers FormulaEncoder::integers(Operands expressions) {
    Integers all;
    for (const Expression& expression : expressions) {
        all.push_back(integer(expression));
    }
    return all;
}

} // namespace discsp::sat
