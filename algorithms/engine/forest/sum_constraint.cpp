#include "algorithms/engine/forest/sum_constraint.hpp"

#include "algorithms/engine/tabulation.hpp"
#include "problems/expression/forms.hpp"
#include "problems/expression/linear.hpp"
#include "problems/expression/terms.hpp"
#include "problems/support/interruption.hpp"
#include "problems/support/sorted.hpp"

#include <algorithm>
#include <cmath>

namespace discsp::forest {
namespace {

/// Sums of such numbers are exact.
double as_whole(const Operand& operand) {
    constexpr double largest = 0x1p32;
    if (std::holds_alternative<std::string_view>(operand)) {
        throw Unencodable();
    }
    const double number = to_decimal(operand);
    return std::abs(number) <= largest && number == std::floor(number) ? number
                                                                       : throw Unencodable();
}

} // namespace

SumConstraint::SumConstraint(const LocalConstraint& constraint, std::size_t& cells_left) {
    using enum Comparator;
    const Formula* const formula = constraint.relation().source->formula();
    const auto* const comparison =
        formula != nullptr ? formula->expression.as<Expression::Comparison>() : nullptr;
    if (comparison == nullptr || comparison->comparators.size() > 1 ||
        !formula->forall_domains.empty() || formula->meaning != Formula::Meaning::requirement) {
        throw Unencodable();
    }
    const Comparator comparator = comparison->comparators.front();
    low_ = comparator == greater                                   ? 1
           : comparator == equal || comparator == greater_or_equal ? 0
                                                                   : -HUGE_VAL;
    high_ = comparator == less                                   ? -1
            : comparator == equal || comparator == less_or_equal ? 0
                                                                 : HUGE_VAL;
    if (std::isinf(low_) && std::isinf(high_)) {
        throw Unencodable();
    }
    LinearSum difference;
    difference.add(formula->expression.operands[0]);
    difference.add(formula->expression.operands[1], -1);
    for (const auto& [coefficient, part] : difference.terms) {
        add(*part, static_cast<double>(coefficient), constraint, cells_left);
    }
    sort_and_drop_repeats(occurrences_);
}

void SumConstraint::add(const Expression& part, double coefficient,
                        const LocalConstraint& constraint, std::size_t& cells_left) {
    if (is_call_of(part, {Function::count})) {
        for (const Expression& item : part.operands[0].operands) {
            add(term::compare(item, Comparator::equal, part.operands[1]), coefficient, constraint,
                cells_left);
        }
        return;
    }
    const std::vector<std::size_t> used = parameters_in(part);
    if (used.empty()) {
        constant_ += as_whole(coefficient * as_whole(value_of(part)));
        return;
    }
    const auto& domains = constraint.relation().source->domains();
    const Domain& rows = *domains[used.front()];
    const std::size_t columns = used.size() == 2 ? domains[used.back()]->size() : 0;
    const std::size_t cells = rows.size() * std::max<std::size_t>(columns, 1);
    if (used.size() > 2 || cells > cells_left) {
        throw Unencodable();
    }
    cells_left -= cells;
    interruption_point(cells * term::count_nodes(part));
    Term listed{constraint.scope()[used.front()], constraint.scope()[used.back()], columns, {}};
    std::vector<Operand> arguments(std::max(used.front(), used.back()) + 1);
    for (const Value row : rows.values()) {
        arguments[used.front()] = operand_at(rows, row);
        for (const Value column : IdRange<Value>(cells / rows.size())) {
            if (columns > 0) {
                arguments[used.back()] = operand_at(*domains[used.back()], column);
            }
            listed.amounts.push_back(as_whole(coefficient * as_whole(value_of(part, arguments))));
        }
    }
    occurrences_.emplace_back(listed.first, terms_.size());
    occurrences_.emplace_back(listed.last, terms_.size());
    terms_.push_back(std::move(listed));
}

double SumConstraint::total(const SlotValues& values) const {
    double sum = constant_;
    for (const Term& term : terms_) {
        sum += term.at(values);
    }
    return sum;
}

double SumConstraint::share_of(Slot slot, const SlotValues& values) const {
    double sum = 0;
    for (auto next = std::ranges::lower_bound(occurrences_, std::pair(slot, std::size_t{0}));
         next != occurrences_.end() && next->first == slot; ++next) {
        sum += terms_[next->second].at(values);
    }
    return sum;
}

} // namespace discsp::forest
