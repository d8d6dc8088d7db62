#include "algorithms/engine/sat/estimate.hpp"

#include "problems/expression/linear.hpp"

#include <algorithm>
#include <span>

namespace discsp::sat {
namespace {

/// Past this an encoding is given up, and the constraint is checked instead.
constexpr double largest_encoding = most_clauses / 2;

class Estimator {
public:
    explicit Estimator(const Relation& relation) : domains_(relation.domains()) {}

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
        double total = compares && used.size() == 2 ? 0 : squared(used);
        for (const LinearSum::Term& term : sum.terms) {
            total += of(*term.part);
        }
        return total;
    }

    const std::vector<DomainPtr>& domains_;
};

} // namespace

double estimated_clauses(const Relation& relation) {
    const Formula* const formula = relation.formula();
    if (formula == nullptr || !formula->forall_domains.empty() || relation.arity() <= 1) {
        return static_cast<double>(count_tuples(relation.domains(), many_tuples));
    }
    const Estimator estimator(relation);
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
