#include "actors/api/contents.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace discsp {
namespace {

VariableId variable_named(const ModelContents& contents, const std::string& name) {
    const auto found = contents.variables.find(name);
    if (found == contents.variables.end()) {
        throw ModelError("unknown variable " + in_quotes(name));
    }
    return found->second;
}

/// `table` with the values in one column found again in the domain that replaces `old`.
Table refitted(const Table& table, std::size_t column, const Domain& old,
               const std::vector<DomainPtr>& domains) {
    std::vector<Value> cells;
    std::vector<Cost> costs;
    for (std::size_t row = 0; row < table.rows(); ++row) {
        const std::span<const Value> tuple = table.tuple_at(row);
        if (const auto value = domains[column]->find(to_text(old.literal(tuple[column])))) {
            cells.insert(cells.end(), tuple.begin(), tuple.end());
            cells[costs.size() * tuple.size() + column] = *value;
            costs.push_back(table.cost_at(row));
        }
    }
    return {domains.size(), cells, costs, table.otherwise()};
}

template <class Change>
void change_values(ModelContents& contents, const std::string& name, const Change& change) {
    const VariableId id = variable_named(contents, name);
    Variable& variable = contents.problem.variables[id];
    const DomainPtr old = variable.domain;
    std::vector<Literal> values;
    for (const Value value : old->values()) {
        values.push_back(old->literal(value));
    }
    change(values);
    try {
        variable.domain = Domain::list(name, std::move(values));
    } catch (const InputError& error) {
        throw ModelError(error.what());
    }
    variable.initial_value.reset();
    for (Constraint& constraint : contents.problem.constraints) {
        const auto column = static_cast<std::size_t>(std::ranges::find(constraint.scope, id) -
                                                     constraint.scope.begin());
        if (column < constraint.scope.size()) {
            const Relation& relation = *constraint.relation;
            std::vector<DomainPtr> domains = relation.domains();
            domains[column] = variable.domain;
            constraint.relation = std::make_shared<const Relation>(
                domains, relation.table() != nullptr
                             ? refitted(*relation.table(), column, *old, domains)
                             : relation.definition());
        }
    }
}

} // namespace

void Model::add_value(const std::string& variable, const Literal& value) {
    change_values(*contents_, variable,
                  [&](std::vector<Literal>& values) { values.push_back(value); });
}

void Model::remove_value(const std::string& variable, const Literal& value) {
    change_values(*contents_, variable, [&](std::vector<Literal>& values) {
        if (std::erase(values, value) == 0) {
            throw ModelError(fmt::format("{} is not in the domain of {}", in_quotes(to_text(value)),
                                         in_quotes(variable)));
        }
    });
}

void Model::remove_constraint(const std::string& name) {
    if (std::erase_if(contents_->problem.constraints,
                      [&](const Constraint& each) { return each.name == name; }) == 0) {
        throw ModelError("unknown constraint " + in_quotes(name));
    }
    contents_->constraints.erase(name);
}

void Model::remove_variable(const std::string& name) {
    const VariableId gone = variable_named(*contents_, name);
    Problem& problem = contents_->problem;
    std::erase_if(problem.constraints, [&](const Constraint& constraint) {
        return std::ranges::count(constraint.scope, gone) > 0 &&
               contents_->constraints.erase(constraint.name) > 0;
    });
    problem.variables.erase(problem.variables.begin() +
                            static_cast<std::ptrdiff_t>(index_of(gone)));
    contents_->variables.erase(name);
    const auto close_gap = [&](VariableId& id) {
        id = id_at<VariableId>(index_of(id) - (id > gone ? 1 : 0));
    };
    for (auto& [other, id] : contents_->variables) {
        close_gap(id);
    }
    for (Constraint& constraint : problem.constraints) {
        std::ranges::for_each(constraint.scope, close_gap);
    }
}

} // namespace discsp
