#include "apps/benchmark/cp_sat/translation.hpp"

#include "apps/benchmark/cp_sat/formulas.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace discsp::benchmark::cp_sat {
namespace {

Argument declare(const Variable& variable, Model& model) {
    Argument argument{{}, variable.domain};
    const Value last = id_at<Value>(variable.domain->size() - 1);
    argument.variable =
        model.variable({argument.code_of(Value{0}), argument.code_of(last)}, variable.name);
    return argument;
}

std::int64_t whole_cost(Cost cost) {
    const auto* const whole = std::get_if<std::int64_t>(&cost.number());
    if (whole == nullptr) {
        throw NotTranslated("a decimal cost");
    }
    return *whole;
}

/// Lists every allowed tuple with its cost, and gives the variable for that last column.
Var add_table(const Relation& relation, std::span<const Argument> arguments, Model& model) {
    constexpr std::size_t too_many = 100'000;
    if (count_tuples(relation.domains(), too_many) == too_many) {
        throw NotTranslated("a large table");
    }
    std::vector<std::int64_t> cells;
    Bounds costs{0, 0};
    std::vector<Value> tuple(arguments.size());
    do {
        if (const Cost cost = relation.cost(tuple); !cost.is_forbidden()) {
            std::ranges::transform(arguments, tuple, std::back_inserter(cells), &Argument::code_of);
            cells.push_back(whole_cost(cost));
            costs = {std::min(costs.least, cells.back()), std::max(costs.most, cells.back())};
        }
    } while (next_tuple(tuple, relation.domains()));
    std::vector<Var> columns;
    std::ranges::transform(arguments, std::back_inserter(columns), &Argument::variable);
    columns.push_back(model.variable(costs));
    model.table(columns, cells);
    return columns.back();
}

/// Gives its cost.
LinearForm add_relation(const Relation& relation, std::span<const Argument> arguments,
                        Model& model) {
    const Formula* const formula = relation.formula();
    if (formula == nullptr) {
        return add_table(relation, arguments, model);
    }
    if (!formula->forall_domains.empty()) {
        throw NotTranslated("'forall'");
    }
    FormulaTranslator translator(model, arguments);
    if (formula->meaning != Formula::Meaning::requirement) {
        return translator.number(formula->expression);
    }
    translator.require(formula->expression);
    return {};
}

} // namespace

std::string translate(const Problem& problem) {
    if (problem.objective == Objective::maximise || problem.upper_bound) {
        throw NotTranslated(problem.upper_bound ? "'upper_bound'" : "'objective: max'");
    }
    Model model;
    IdVector<VariableId, Argument> declared;
    for (const Variable& variable : problem.variables) {
        declared.add(declare(variable, model));
    }
    LinearForm total;
    for (const Constraint& constraint : problem.constraints) {
        std::vector<Argument> arguments;
        arguments.reserve(constraint.scope.size());
        for (const VariableId variable : constraint.scope) {
            arguments.push_back(declared[variable]);
        }
        try {
            total.add(add_relation(*constraint.relation, arguments, model));
        } catch (const NotTranslated& obstacle) {
            throw NotTranslated(fmt::format("{} in the constraint {}", obstacle.what(),
                                            in_quotes(constraint.name)));
        }
    }
    model.minimise(total);
    return model.text();
}

} // namespace discsp::benchmark::cp_sat
