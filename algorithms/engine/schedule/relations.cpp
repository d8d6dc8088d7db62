#include "algorithms/engine/schedule/relations.hpp"

#include "algorithms/engine/tabulation.hpp"
#include "problems/expression/forms.hpp"
#include "problems/expression/linear.hpp"
#include "problems/expression/terms.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace discsp::schedule {
namespace {

constexpr std::int64_t largest_time = std::int64_t{1} << 40U;

std::int64_t constant_in(const Expression& expression) {
    const Operand value = parameters_in(expression).empty() ? value_of(expression) : Operand(0.5);
    const auto* const whole = std::get_if<std::int64_t>(&value);
    return whole != nullptr && *whole >= -largest_time && *whole <= largest_time
               ? *whole
               : throw Unencodable();
}

std::int64_t size_in(const Expression& expression) {
    const std::int64_t size = constant_in(expression);
    return size >= 0 ? size : throw Unencodable();
}

class RelationReader {
public:
    RelationReader(Relations& relations, std::span<const Slot> scope)
        : relations_(relations), scope_(scope) {}

    void require(const Expression& condition) {
        const std::vector<Expression>& operands = condition.operands;
        const auto* const connective = condition.as<Connective>();
        if (const auto* const chain = condition.as<Expression::Comparison>()) {
            for (std::size_t at = 1; at < operands.size(); ++at) {
                compare(operands[at - 1], chain->comparators[at - 1], operands[at]);
            }
        } else if (is_call_of(condition, {Function::cumulative, Function::no_overlap})) {
            add_resource(operands);
        } else if (is_call_of(condition, {Function::all}) ||
                   (connective != nullptr && *connective == Connective::conjunction)) {
            std::ranges::for_each(operands, [this](const Expression& part) { require(part); });
        } else if (connective != nullptr && operands.size() == 2) {
            add_disjunction(operands[0], operands[1]);
        } else {
            throw Unencodable();
        }
    }

private:
    /// The variable that is added to a sum, the one that is subtracted, and the rest.
    [[nodiscard]] Relations::Order sides_of(const LinearSum& sum) const {
        Relations::Order order;
        for (const auto& [coefficient, part] : sum.terms) {
            if (const auto* const parameter = part->as<Expression::Parameter>()) {
                std::optional<Slot>& side = (coefficient > 0 ? order.earlier : order.later).slot;
                side = !side && std::abs(coefficient) == 1 ? scope_[parameter->index]
                                                           : throw Unencodable();
            } else if (Time product = 0;
                       __builtin_mul_overflow(coefficient, constant_in(*part), &product) ||
                       std::abs(product) > largest_time) {
                throw Unencodable();
            } else {
                order.earlier.offset += product;
            }
        }
        return order;
    }

    [[nodiscard]] Moment moment_of(const Expression& expression) const {
        LinearSum sum;
        sum.add(expression);
        const Relations::Order sides = sides_of(sum);
        return !sides.later.slot ? sides.earlier : throw Unencodable();
    }

    void compare(const Expression& left, Comparator comparator, const Expression& right) {
        using enum Comparator;
        if (comparator == greater || comparator == greater_or_equal) {
            return compare(right, comparator == greater ? less : less_or_equal, left);
        }
        if (comparator != equal && comparator != less && comparator != less_or_equal) {
            throw Unencodable();
        }
        if (comparator != equal && is_call_of(left, {Function::max})) {
            for (const Expression& each : left.operands) {
                compare(each, comparator, right);
            }
            return;
        }
        if (comparator != equal && is_call_of(right, {Function::abs})) {
            const Expression& inner = right.operands[0];
            return add_disjunction(
                term::compare(left, comparator, inner),
                term::compare(left, comparator,
                              term::fold(BinaryOperator::subtract, {term::number(0), inner})));
        }
        LinearSum difference;
        difference.add(left);
        difference.add(right, -1);
        Relations::Order order = sides_of(difference);
        if (!order.earlier.slot || !order.later.slot) {
            throw Unencodable();
        }
        order.earlier.offset += comparator == less ? 1 : 0;
        (comparator == equal ? relations_.coincidences : relations_.precedences).push_back(order);
    }

    void add_resource(std::span<const Expression> lists) {
        const bool has_demands = lists.size() > 2;
        Relations::Resource resource{{}, has_demands ? size_in(lists[3]) : 1};
        for (std::size_t at = 0; at < lists[0].operands.size(); ++at) {
            resource.tasks.push_back({moment_of(lists[0].operands[at]),
                                      size_in(lists[1].operands[at]),
                                      has_demands ? size_in(lists[2].operands[at]) : 1});
        }
        relations_.resources.push_back(std::move(resource));
    }

    /// `a + 3 <= b or b + 2 <= a` is a resource for two tasks.
    void add_disjunction(const Expression& one, const Expression& other) {
        Relations both;
        RelationReader reader(both, scope_);
        reader.require(one);
        reader.require(other);
        const std::vector<Relations::Order>& orders = both.precedences;
        if (orders.size() != 2 || !both.coincidences.empty() || !both.resources.empty() ||
            orders[0].earlier.slot != orders[1].later.slot ||
            orders[1].earlier.slot != orders[0].later.slot) {
            throw Unencodable();
        }
        Relations::Resource resource{{}, 1};
        for (const Relations::Order& order : orders) {
            resource.tasks.push_back(
                {{order.earlier.slot},
                 order.earlier.offset > 0 ? order.earlier.offset : throw Unencodable(),
                 1});
        }
        relations_.resources.push_back(std::move(resource));
    }

    Relations& relations_;
    std::span<const Slot> scope_;
};

} // namespace

void Relations::add(const LocalConstraint& constraint) {
    const Formula* const formula = constraint.relation().source->formula();
    if (formula == nullptr || !formula->forall_domains.empty() ||
        formula->meaning != Formula::Meaning::requirement) {
        throw Unencodable();
    }
    RelationReader(*this, constraint.scope()).require(formula->expression);
}

/// It covers the pairs with cliques, greedily.
void Relations::merge_disjunctions() {
    std::map<Task, std::set<Task>> rivals;
    std::erase_if(resources, [&](const Resource& resource) {
        const std::vector<Task>& tasks = resource.tasks;
        const bool is_pair = tasks.size() == 2 && resource.capacity == 1 &&
                             tasks[0].start.slot != tasks[1].start.slot && tasks[0].demand == 1 &&
                             tasks[1].demand == 1;
        if (is_pair) {
            rivals[tasks[0]].insert(tasks[1]);
            rivals[tasks[1]].insert(tasks[0]);
        }
        return is_pair;
    });
    for (auto& [task, others] : rivals) {
        while (!others.empty()) {
            std::vector<Task> clique{task};
            for (const Task& other : others) {
                const std::set<Task>& known = rivals.at(other);
                if (std::ranges::all_of(clique,
                                        [&](const Task& in) { return known.contains(in); })) {
                    clique.push_back(other);
                }
            }
            for (const Task& one : clique) {
                for (const Task& other : clique) {
                    rivals.at(one).erase(other);
                }
            }
            resources.push_back({std::move(clique), 1});
        }
    }
}

} // namespace discsp::schedule
