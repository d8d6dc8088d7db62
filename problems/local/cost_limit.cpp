#include "problems/local/cost_limit.hpp"

#include "problems/expression/terms.hpp"
#include "problems/local/cost_sum.hpp"
#include "problems/values/cost_total.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

namespace discsp {
namespace {

/// The constraints that have costs, with parameters of one scope for their variables.
struct OwnCosts {
    explicit OwnCosts(const Problem& part) {
        for (const Constraint& constraint : part.constraints) {
            if (!constraint.relation->is_hard()) {
                terms.push_back({constraint.relation, {}});
                for (const VariableId variable : constraint.scope) {
                    terms.back().parameters.push_back(parameter_for(variable, part));
                }
            }
        }
    }

    std::vector<CostTerm> terms;
    std::vector<VariableId> scope;
    std::vector<DomainPtr> domains;

private:
    std::size_t parameter_for(VariableId variable, const Problem& part) {
        const auto [entry, is_new] = parameters_.try_emplace(variable, scope.size());
        if (is_new) {
            scope.push_back(variable);
            domains.push_back(part.variables[variable].domain);
        }
        return entry->second;
    }

    std::unordered_map<VariableId, std::size_t> parameters_;
};

/// A decimal that misses a multiple of the unit only by binary noise counts as that multiple.
std::int64_t most_units_within(long double limit, CostUnit unit) {
    const long double count = unit.count_in(limit);
    const long double noise = unit == CostUnit() ? 0 : std::abs(count) * 0x1p-48L;
    return std::llrint(std::clamp(std::floor(count + noise), -0x1p62L, 0x1p62L));
}

Formula limit_as_formula(CostSum sum, Cost limit, Objective objective) {
    const bool maximises = objective == Objective::maximise;
    const std::int64_t bound = maximises ? -most_units_within(-limit.widened(), sum.unit)
                                         : most_units_within(limit.widened(), sum.unit);
    Formula formula;
    formula.expression = term::compare(
        std::move(sum.expression),
        maximises ? Comparator::greater_or_equal : Comparator::less_or_equal, term::number(bound));
    return formula;
}

Value value_in(const Domain& domain, const Literal& literal) {
    return domain.is_range()
               ? domain.find(std::get<std::int64_t>(literal)).value()
               : id_at<Value>(static_cast<std::size_t>(std::ranges::find(domain.listed(), literal) -
                                                       domain.listed().begin()));
}

/// It adds up as the checker does, which leaves out any constraint that is broken.
Predicate limit_as_callable(std::vector<CostTerm> terms, Cost limit, Objective objective) {
    return [terms = std::move(terms), limit, objective](std::span<const Literal> literals) {
        CostTotal total;
        std::vector<Value> tuple;
        for (const auto& [relation, parameters] : terms) {
            tuple.clear();
            for (const std::size_t parameter : parameters) {
                tuple.push_back(value_in(*relation->domains()[tuple.size()], literals[parameter]));
            }
            if (const Cost cost = relation->cost(tuple); !cost.is_forbidden()) {
                total.add(cost);
            }
        }
        return !(objective == Objective::maximise ? total.value() < limit : limit < total.value());
    };
}

std::string unused_name(std::string name, const Problem& part) {
    while (std::ranges::find(part.constraints, name, &Constraint::name) != part.constraints.end()) {
        name += '_';
    }
    return name;
}

std::int64_t largest_importance(const Problem& part) {
    std::int64_t largest = 1;
    for (const Constraint& constraint : part.constraints) {
        largest = std::max(largest, constraint.importance);
    }
    return largest;
}

} // namespace

Constraint cost_limit(const Problem& part, Cost limit) {
    if (part.objective == Objective::satisfy) {
        throw InputError("--max-cost limits this party's own cost, but its file has no costs and "
                         "no objective");
    }
    OwnCosts costs(part);
    std::optional<CostSum> sum = as_whole_sum(costs.terms);
    Relation::Definition definition =
        sum ? Relation::Definition(limit_as_formula(std::move(*sum), limit, part.objective))
            : limit_as_callable(std::move(costs.terms), limit, part.objective);
    return {.name = unused_name("max_cost", part),
            .scope = std::move(costs.scope),
            .relation =
                std::make_shared<const Relation>(std::move(costs.domains), std::move(definition)),
            .holder = part.party,
            .importance = largest_importance(part),
            .location = {std::make_shared<const std::string>("--max-cost " + limit.text())}};
}

} // namespace discsp
