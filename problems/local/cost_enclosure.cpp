#include "problems/local/cost_enclosure.hpp"

#include "problems/support/interruption.hpp"

namespace discsp {
namespace {

Interval hull_of(const Domain& domain) {
    if (domain.is_range()) {
        return Interval::between(domain.in_range(Value{0}),
                                 domain.in_range(id_at<Value>(domain.size() - 1)));
    }
    interruption_point(domain.size());
    Interval all;
    for (const Literal& literal : domain.listed()) {
        all = hull(all, Interval::of(literal));
    }
    return all;
}

} // namespace

std::optional<Enclosure> enclose_costs(const Relation& relation) {
    const Formula& formula = *relation.formula();
    std::vector<Interval> arguments;
    for (const auto* const domains : {&relation.domains(), &formula.forall_domains}) {
        for (const DomainPtr& domain : *domains) {
            arguments.push_back(hull_of(*domain));
        }
    }
    return enclose(formula.expression, arguments);
}

} // namespace discsp
