#include "algorithms/engine/sat/estimate.hpp"

#include "problems/expression/forms.hpp"

#include <algorithm>
#include <span>

namespace discsp::sat {
namespace {

/// Past this an encoding is given up, and the constraint is checked instead.
constexpr double largest_encoding = most_clauses / 2;

class Estimator {
public:
    Estimator(const Relation& relation, bool takes_sums)
        : domains_(relation.domains()), takes_sums_(takes_sums) {}

    [[nodiscard]] double of(const Expression& expression) const {
        const std::vector<std::size_t> used = parameters_in(expression);
        const auto* const function = expression.as<Function>();
        if (used.size() <= 1) {
            return values_in(used);
        }
        if (function != nullptr &&
            (*function == Function::all_different || lists_taken_by(*function) > 0)) {
            constexpr double per_value = 10;
            return per_value * values_in(used);
        }
        const bool compares = expression.as<Expression::Comparison>() != nullptr;
        LinearSum sum;
        for (const Expression& part :
             compares ? std::span(expression.operands) : std::span(&expression, 1)) {
            sum.add(part);
        }
        if (sum.terms.size() > 1) {
            return of_terms(sum, used, compares);
        }
        const bool is_logic = expression.as<Connective>() != nullptr ||
                              expression.as<UnaryOperator>() != nullptr ||
                              expression.as<Expression::Conditional>() != nullptr;
        double total = is_logic ? 0 : squared(used);
        for (const Expression& operand : expression.operands) {
            total += of(operand);
        }
        return total;
    }

private:
    [[nodiscard]] double values_in(const std::vector<std::size_t>& used) const {
        double values = 0;
        for (const std::size_t parameter : used) {
            values += static_cast<double>(domains_[parameter]->size());
        }
        return values;
    }

    /// What it takes to combine each value so far with each of the next operand.
    [[nodiscard]] double squared(const std::vector<std::size_t>& used) const {
        return values_in(used) * values_in(used) / 4;
    }

    /// Two terms are compared bound by bound.
    [[nodiscard]] double of_terms(const LinearSum& sum, const std::vector<std::size_t>& used,
                                  bool compares) const {
        const bool needs_no_diagram = compares && (used.size() == 2 || takes_sums_);
        if (needs_no_diagram && find_distance(sum)) {
            return 4 * values_in(used);
        }
        double total = needs_no_diagram ? 0 : squared(used);
        for (const LinearSum::Term& term : sum.terms) {
            total += of(*term.part);
        }
        return total;
    }

    const std::vector<DomainPtr>& domains_;
    bool takes_sums_;
};

} // namespace

std::optional<std::size_t> find_distance(const LinearSum& sum) {
    for (std::size_t at = 0; sum.terms.size() == 2 && at < 2; ++at) {
        const Expression& part = *sum.terms[at].part;
        if (!is_call_of(part, {Function::abs}) || parameters_in(part).size() < 2) {
            continue;
        }
        LinearSum inner;
        inner.add(part.operands.front());
        if (std::ranges::all_of(inner.terms, [](const LinearSum::Term& term) {
                return parameters_in(*term.part).size() <= 1;
            })) {
            return at;
        }
    }
    return std::nullopt;
}

double estimated_clauses(const Relation& relation, bool takes_sums) {
    const Formula* const formula = relation.formula();
    if (formula == nullptr || !formula->forall_domains.empty() || relation.arity() <= 1) {
        constexpr double tuples_per_clause = 10; // a table's are long, or shared by many rows
        return static_cast<double>(count_tuples(relation.domains(), many_tuples)) /
               (takes_sums && relation.table() != nullptr ? tuples_per_clause : 1);
    }
    const Estimator estimator(relation, takes_sums);
    if (formula->meaning == Formula::Meaning::requirement) {
        return std::min(estimator.of(formula->expression), largest_encoding);
    }
    LinearSum cost; // its terms are never added up
    cost.add(formula->expression);
    double total = 0;
    for (const LinearSum::Term& term : cost.terms) {
        total += estimator.of(*term.part);
    }
    return std::min(total, largest_encoding);
}

} // namespace discsp::sat
