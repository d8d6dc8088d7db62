#include "algorithms/engine/tabulation.hpp"

#include "algorithms/agent/outbox.hpp"
#include "problems/expression/evaluate.hpp"
#include "problems/expression/terms.hpp"

namespace discsp {

Operand value_of(const Expression& expression, std::span<const Operand> arguments) {
    try {
        return evaluate(expression, arguments);
    } catch (const ArithmeticError&) {
        throw Unencodable();
    }
}

std::vector<Operand> tabulate(const Expression& expression, std::size_t parameter,
                              const Domain& domain) {
    const std::size_t work = term::count_nodes(expression);
    std::vector<Operand> arguments(parameter + 1);
    std::vector<Operand> results;
    for (const Value value : domain.values()) {
        interruption_point(work);
        arguments[parameter] = operand_at(domain, value);
        results.push_back(value_of(expression, arguments));
    }
    return results;
}

std::vector<Weight> weights_of(const LocalConstraint& constraint, Turn& turn) {
    LocalConstraint::Scope in_order;
    while (in_order.size() < constraint.scope().size()) {
        in_order.push_back(id_at<Slot>(in_order.size()));
    }
    SlotValues tuple(in_order.size());
    const LocalConstraint alone = constraint.over(std::move(in_order));
    std::vector<Weight> weights;
    do {
        interruption_point(constraint.relation().effort);
        weights.push_back(turn.weighs(alone, tuple));
    } while (next_tuple(tuple, constraint.relation().source->domains()));
    return weights;
}

} // namespace discsp
