#include "apps/benchmark/foreign_formats.hpp"

#include "apps/process/process.hpp"
#include "problems/formats/yaml/writer.hpp"

#include <fmt/format.h>

namespace discsp::benchmark {
namespace {

struct CostlyTuple {
    std::vector<std::size_t> values;
    Cost cost;
};

std::vector<CostlyTuple> costly_tuples(const Relation& relation) {
    std::vector<CostlyTuple> found;
    std::vector<Value> tuple(relation.arity());
    do {
        if (const Cost cost = relation.cost(tuple); !cost.is_zero()) {
            found.push_back({{}, cost});
            for (const Value value : tuple) {
                found.back().values.push_back(index_of(value));
            }
        }
    } while (next_tuple(tuple, relation.domains()));
    return found;
}

/// `count` names the attribute that says how many `elements` there are.
std::string xml_list(std::string_view tag, std::string_view count, const Words& elements) {
    return fmt::format("<{0} {1}=\"{2}\">\n{3}\n</{0}>\n", tag, count, elements.size(),
                       fmt::join(elements, "\n"));
}

std::string xml_relation(std::size_t number, const Relation& relation) {
    Words tuples;
    for (const CostlyTuple& tuple : costly_tuples(relation)) {
        tuples.push_back(fmt::format("{}:{}", tuple.cost.text(), fmt::join(tuple.values, " ")));
    }
    return fmt::format(R"(<relation name="r{}" arity="{}" nbTuples="{}" semantics="soft" )"
                       R"(defaultCost="0">{}</relation>)",
                       number, relation.arity(), tuples.size(), fmt::join(tuples, "|"));
}

} // namespace

std::string for_pydcop(Problem problem) {
    problem.objective = Objective::minimise;
    return fmt::format("{}agents: [agent_{}]\n", write_yaml(problem),
                       fmt::join(problem.agents, ", agent_"));
}

std::string for_frodo(const Problem& problem) {
    Words agents;
    Words domains;
    Words variables;
    for (const Variable& variable : problem.variables) {
        const std::size_t size = variable.domain->size();
        agents.push_back(fmt::format(R"(<agent name="{}"/>)", variable.name));
        domains.push_back(fmt::format(R"(<domain name="d{}" nbValues="{}">0..{}</domain>)",
                                      variable.name, size, size - 1));
        variables.push_back(
            fmt::format(R"(<variable name="{0}" domain="d{0}" agent="{0}"/>)", variable.name));
    }
    Words relations;
    Words constraints;
    for (const Constraint& constraint : problem.constraints) {
        Words scope;
        for (const VariableId variable : constraint.scope) {
            scope.push_back(problem.variables[variable].name);
        }
        constraints.push_back(
            fmt::format(R"(<constraint name="c{0}" arity="{1}" scope="{2}" reference="r{0}"/>)",
                        relations.size(), scope.size(), fmt::join(scope, " ")));
        relations.push_back(xml_relation(relations.size(), *constraint.relation));
    }
    return fmt::format("<instance>\n<presentation name=\"problem\" maximize=\"false\" "
                       "format=\"XCSP 2.1_FRODO\"/>\n{}{}{}{}{}</instance>\n",
                       xml_list("agents", "nbAgents", agents),
                       xml_list("domains", "nbDomains", domains),
                       xml_list("variables", "nbVariables", variables),
                       xml_list("relations", "nbRelations", relations),
                       xml_list("constraints", "nbConstraints", constraints));
}

std::string for_sat_solver(const Problem& problem) {
    IdVector<VariableId, std::size_t> first_literal;
    std::size_t literals = 0;
    Words clauses;
    for (const Variable& variable : problem.variables) {
        first_literal.push_back(literals + 1);
        std::string& clause = clauses.emplace_back();
        for (std::size_t value = 0; value < variable.domain->size(); ++value) {
            clause += fmt::format("{} ", ++literals);
        }
    }
    for (const Constraint& constraint : problem.constraints) {
        for (const CostlyTuple& tuple : costly_tuples(*constraint.relation)) {
            std::string& clause = clauses.emplace_back();
            for (std::size_t at = 0; at < tuple.values.size(); ++at) {
                clause +=
                    fmt::format("-{} ", first_literal[constraint.scope[at]] + tuple.values[at]);
            }
        }
    }
    return fmt::format("p cnf {} {}\n{}0\n", literals, clauses.size(), fmt::join(clauses, "0\n"));
}

} // namespace discsp::benchmark
