#include "algorithms/engine/covering/weight_estimate.hpp"

#include "problems/expression/enclosure.hpp"

#include <algorithm>

namespace discsp {
namespace {

bool is_hard_clause(const LocalConstraint& constraint) {
    return constraint.relation().form == CompiledRelation::Form::clause &&
           !constraint.weighting().scale;
}

/// Nothing unless the values are integers, and a range or few.
std::optional<Interval> interval_of(const Domain& domain, const ValueSet& values) {
    constexpr std::size_t most_listed = 64;
    if (domain.is_range()) {
        return Interval::between(domain.in_range(id_at<Value>(values.min())),
                                 domain.in_range(id_at<Value>(values.max())));
    }
    Interval all;
    for (const Value value : domain.values()) {
        const auto* const number = std::get_if<std::int64_t>(&domain.listed()[value]);
        if (number == nullptr || domain.size() > most_listed) {
            return std::nullopt;
        }
        if (values.contains(index_of(value))) {
            all = hull(all, Interval::between(*number, *number));
        }
    }
    return all.has_numbers() ? std::optional(all) : std::nullopt;
}

/// A variable without a set, as any `forall` one, has its whole domain.
std::optional<Interval> enclose_formula(const Relation& relation, const ScopeSets& sets) {
    const Formula& formula = *relation.formula();
    boost::container::small_vector<Interval, 8> arguments;
    for (const auto* const domains : {&relation.domains(), &formula.forall_domains}) {
        for (const DomainPtr& domain : *domains) {
            const std::optional<Interval> argument =
                arguments.size() < sets.size() ? interval_of(*domain, *sets[arguments.size()])
                                               : interval_of(*domain, {0, domain->size()});
            if (!argument) {
                return std::nullopt;
            }
            arguments.push_back(*argument);
        }
    }
    const std::optional<Enclosure> result =
        enclose(formula.expression, {arguments.data(), arguments.size()});
    return result && result->is_smooth ? std::optional(result->values) : std::nullopt;
}

} // namespace

bool is_worth_estimating(const LocalConstraint& constraint) {
    constexpr std::size_t few = 256;
    const Relation& relation = *constraint.relation().source;
    return count_tuples(relation.domains(), few + 1) > few &&
           (is_hard_clause(constraint) ||
            (relation.formula() != nullptr && enclose_formula(relation, {})));
}

WeightRange estimate_weights(const LocalConstraint& constraint, const ScopeSets& sets) {
    const Weighting& weighting = constraint.weighting();
    if (is_hard_clause(constraint)) {
        const bool may_break = std::ranges::equal(
            sets, constraint.relation().forbidden,
            [](const ValueSet* set, Value value) { return set->contains(index_of(value)); });
        return {0, may_break ? weighting.if_broken : 0};
    }
    const Relation& relation = *constraint.relation().source;
    const std::optional<Interval> result = enclose_formula(relation, sets);
    if (!result) {
        return {};
    }
    if (relation.formula()->meaning == Formula::Meaning::requirement) {
        return {result->may_be_true() ? 0 : weighting.if_broken,
                result->may_be_false() ? weighting.if_broken : 0};
    }
    const auto [low, high] = std::minmax({weighting.weight_of(Cost(result->end(result->low))),
                                          weighting.weight_of(Cost(result->end(result->high)))});
    return {low, high};
}

} // namespace discsp
