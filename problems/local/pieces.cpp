#include "problems/local/pieces.hpp"

#include "problems/expression/terms.hpp"
#include "problems/support/interruption.hpp"

#include <algorithm>

namespace discsp {
namespace {

bool may_fail(const Expression& expression) {
    bool found = false;
    for_each_node(expression, [&](const Expression& node) {
        if (const auto* const function = node.as<Function>()) {
            found = found || *function == Function::round || *function == Function::to_int ||
                    *function >= Function::pow;
        } else if (const auto* const chain = node.as<Expression::Arithmetic>()) {
            found = found || std::ranges::any_of(chain->operators, [](BinaryOperator op) {
                        return op != BinaryOperator::add && op != BinaryOperator::subtract;
                    });
        }
    });
    return found;
}

class Splitter {
public:
    Splitter(const Constraint& whole, FormulaPool& pool)
        : whole_(whole), formula_(*whole.relation->formula()), pool_(pool) {}

    std::vector<Piece> split() && {
        add(formula_.expression);
        return std::move(pieces_);
    }

private:
    void add(const Expression& expression) {
        const auto* const connective = expression.as<Connective>();
        const auto* const function = expression.as<Function>();
        const std::vector<Expression>& operands = expression.operands;
        if (connective != nullptr && *connective == Connective::conjunction &&
            !may_guard(expression)) {
            for (const Expression& operand : operands) {
                add(operand);
            }
        } else if (function != nullptr && *function == Function::all_different) {
            for (std::size_t second = 1; second < operands.size(); ++second) {
                for (std::size_t first = 0; first < second; ++first) {
                    add_piece({Expression::Comparison{{Comparator::not_equal}},
                               {operands[first], operands[second]}});
                }
            }
        } else if (const auto* const chain = expression.as<Expression::Comparison>();
                   chain != nullptr && !may_guard(expression)) {
            for (std::size_t at = 1; at < operands.size(); ++at) {
                add_piece(
                    term::compare(operands[at - 1], chain->comparators[at - 1], operands[at]));
            }
        } else {
            add_piece(expression);
        }
    }

    /// In `y != 0 and x / y > 1` the second operand has no value without the first.
    [[nodiscard]] bool may_guard(const Expression& conjunction) const {
        const auto is_mixed = [](const DomainPtr& domain) {
            return domain->has_text() && !std::ranges::all_of(domain->listed(), [](const auto& l) {
                       return std::holds_alternative<std::string>(l);
                   });
        };
        return std::any_of(conjunction.operands.begin() + 1, conjunction.operands.end(),
                           may_fail) ||
               std::ranges::any_of(whole_.relation->domains(), is_mixed);
    }

    /// Renumbers the parameters so that the piece has only the variables that it uses.
    void add_piece(Expression expression) {
        constexpr std::size_t work_of_a_piece = 16;
        interruption_point(work_of_a_piece);
        Piece piece;
        std::vector<DomainPtr> domains;
        for (const std::size_t place : term::renumber_parameters(expression)) {
            piece.scope.push_back(whole_.scope[place]);
            domains.push_back(whole_.relation->domains()[place]);
        }
        piece.relation = pool_.relation(
            std::move(domains), {std::move(expression), Formula::Meaning::requirement, {}, {}});
        pieces_.push_back(std::move(piece));
    }

    const Constraint& whole_;
    const Formula& formula_;
    FormulaPool& pool_;
    std::vector<Piece> pieces_;
};

} // namespace

std::vector<Piece> pieces_of(const Constraint& constraint, FormulaPool& pool) {
    const Formula* const formula = constraint.relation->formula();
    if (constraint.scope.size() <= 2 || formula == nullptr || !formula->forall_domains.empty() ||
        formula->meaning != Formula::Meaning::requirement) {
        return {{constraint.scope, constraint.relation}};
    }
    return Splitter(constraint, pool).split();
}

} // namespace discsp
