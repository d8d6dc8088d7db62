#include "problems/generators/building/draft.hpp"

#include "problems/expression/parse.hpp"

namespace discsp {

void ProblemDraft::variable(const std::string& name, DomainPtr domain, AgentId owner) {
    variables_.emplace(name, problem_.variables.add({name, std::move(domain), owner, {}}));
}

void ProblemDraft::require(std::string name, const std::string& expression,
                           std::optional<AgentId> holder) {
    add_formula(std::move(name), expression, Formula::Meaning::requirement, holder);
}

void ProblemDraft::cost(std::string name, const std::string& expression, AgentId holder) {
    problem_.objective = Objective::minimise;
    add_formula(std::move(name), expression, Formula::Meaning::penalty, holder);
}

void ProblemDraft::cost_table(std::string name, const std::vector<std::string>& variables,
                              const TupleCost& cost_of, AgentId holder) {
    const std::vector<DomainPtr> domains = domains_of(variables);
    std::vector<Value> cells;
    std::vector<Cost> costs;
    std::vector<Value> tuple(domains.size());
    do {
        if (const Cost price = cost_of(tuple); !price.is_zero()) {
            cells.insert(cells.end(), tuple.begin(), tuple.end());
            costs.push_back(price);
        }
    } while (next_tuple(tuple, domains));
    const Table table(domains.size(), cells, costs, Cost());
    problem_.objective = Objective::minimise;
    problem_.constraints.add({.name = std::move(name),
                              .scope = scope_of(variables),
                              .relation = std::make_shared<const Relation>(domains, table),
                              .holder = holder});
}

void ProblemDraft::add_formula(std::string name, const std::string& expression,
                               Formula::Meaning meaning, std::optional<AgentId> holder) {
    auto parsed = parse_expression(expression);
    Formula formula;
    formula.expression = std::move(parsed.expression);
    formula.meaning = meaning;
    problem_.constraints.add(
        {.name = std::move(name),
         .scope = scope_of(parsed.names),
         .relation = pool_.relation(domains_of(parsed.names), std::move(formula)),
         .holder = holder});
}

std::vector<VariableId> ProblemDraft::scope_of(const std::vector<std::string>& names) const {
    std::vector<VariableId> scope;
    scope.reserve(names.size());
    for (const std::string& name : names) {
        scope.push_back(variables_.at(name));
    }
    return scope;
}

std::vector<DomainPtr> ProblemDraft::domains_of(const std::vector<std::string>& names) const {
    std::vector<DomainPtr> domains;
    domains.reserve(names.size());
    for (const VariableId variable : scope_of(names)) {
        domains.push_back(problem_.variables[variable].domain);
    }
    return domains;
}

} // namespace discsp
