#include "algorithms/solve/backend/shape.hpp"

#include "algorithms/engine/linear/suitability.hpp"
#include "algorithms/engine/sat/estimate.hpp"
#include "problems/support/interruption.hpp"
#include "problems/support/sorted.hpp"

#include <algorithm>
#include <utility>

namespace discsp {
namespace {

constexpr Steps steps_per_cell = 0.5;
constexpr Steps steps_per_argument = 6;
/// Separators past this are not followed up, which keeps the survey linear.
constexpr double most_cells_followed = 1e13;

double tuples_among(const std::vector<AgentId>& agents, const SharingGraph& graph) {
    double tuples = 1;
    for (const AgentId agent : agents) {
        tuples *= static_cast<double>(graph.domain_size(agent));
    }
    return tuples;
}

/// Each agent with the table that it would join, in a graph whose ids are its order.
IdVector<AgentId, Shape> shapes_in_order(const SharingGraph& graph) {
    IdVector<AgentId, Shape> shapes(graph.size());
    IdVector<AgentId, std::vector<AgentId>> separators(graph.size());
    for (std::size_t left = graph.size(); left > 0; --left) {
        const auto agent = id_at<AgentId>(left - 1);
        std::vector<AgentId> separator = std::move(separators[agent]);
        const std::span<const AgentId> neighbours = graph.neighbours(agent);
        separator.insert(separator.end(), neighbours.begin(),
                         std::ranges::lower_bound(neighbours, agent));
        interruption_point(1 + separator.size());
        sort_and_drop_repeats(separator);
        const std::size_t values = graph.domain_size(agent);
        const double cells = tuples_among(separator, graph) * static_cast<double>(values);
        const bool is_followed = cells <= most_cells_followed;
        shapes[agent] = {.actors = 1,
                         .largest_domain = values,
                         .width = separator.size(),
                         .elimination = is_followed ? cells * steps_per_cell : out_of_reach,
                         .copies = graph.original_of(agent) != agent ? 1U : 0U,
                         .clauses = static_cast<double>(values)};
        if (is_followed && !separator.empty()) {
            std::vector<AgentId>& above = separators[separator.back()];
            above.insert(above.end(), separator.begin(), separator.end() - 1);
        }
    }
    for (const std::vector<AgentId>& group : graph.large_groups()) {
        shapes[group.back()].add({.width = group.size() - 1, .elimination = out_of_reach});
    }
    return shapes;
}

} // namespace

void Shape::add(const Shape& other) {
    actors += other.actors;
    components += other.components;
    constraints += other.constraints;
    incidences += other.incidences;
    largest_domain = std::max(largest_domain, other.largest_domain);
    most_tuples = std::max(most_tuples, other.most_tuples);
    width = std::max(width, other.width);
    elimination += other.elimination;
    copies += other.copies;
    clauses += other.clauses;
    clauses_beside_sums += other.clauses_beside_sums;
    wide += other.wide;
    nonlinear += other.nonlinear;
    schedules += other.schedules;
    logical += other.logical;
    cost_terms += other.cost_terms;
    is_overstated = is_overstated || other.is_overstated;
    owners = std::max(owners, other.owners);
}

IdVector<AgentId, Shape> bucket_shapes(const SharingGraph& graph, const Ranks& ranks) {
    const IdVector<AgentId, Shape> in_order = shapes_in_order(graph.renamed(ranks));
    IdVector<AgentId, Shape> shapes(graph.size());
    std::ranges::transform(ranks, shapes.begin(), [&](AgentId rank) { return in_order[rank]; });
    return shapes;
}

Shape constraint_shape(const SharedConstraint& constraint, const SharingGraph& graph) {
    const std::size_t arity = constraint.scope.size();
    const double tuples = tuples_among(constraint.scope, graph);
    const Formula* const formula = constraint.relation ? constraint.relation->formula() : nullptr;
    const auto cases = static_cast<double>(
        formula != nullptr
            ? count_tuples(formula->forall_domains, std::numeric_limits<std::size_t>::max())
            : 1);
    // Pairs of few values are tabulated, and in a large problem are too many to look into.
    const auto clauses = [&](bool takes_sums) {
        return !constraint.relation ? 0
               : tuples <= sat::few_tuples
                   ? tuples / 2
                   : sat::estimated_clauses(*constraint.relation, takes_sums);
    };
    const bool is_wide = constraint.relation && arity > 1;
    const bool is_plain = !is_wide || linear::is_plain(*constraint.relation);
    const bool is_cost = constraint.relation && !constraint.relation->is_hard();
    const bool is_small_pair = arity == 2 && tuples <= sat::few_tuples;
    const bool is_linear =
        !is_wide || (is_small_pair ? formula != nullptr && constraint.relation->is_hard()
                                   : linear::is_suited(*constraint.relation));
    return {.constraints = 1,
            .incidences = arity,
            .most_tuples = tuples,
            .elimination = tuples * cases * static_cast<double>(arity) * steps_per_argument,
            .clauses = clauses(false),
            .clauses_beside_sums = clauses(true),
            .wide = is_wide ? 1U : 0U,
            .nonlinear = is_linear ? 0U : 1U,
            .schedules = !is_linear && linear::is_schedule(*constraint.relation) ? 1U : 0U,
            .logical = is_plain || is_cost ? 0U : 1U,
            .cost_terms = !is_cost   ? 0U
                          : is_plain ? arity
                                     : 1U};
}

IdVector<VariableId, std::size_t> number_components(const Problem& problem) {
    IdVector<VariableId, VariableId> leaders;
    for (const VariableId variable : problem.variables.ids()) {
        leaders.add(variable);
    }
    const auto leader_of = [&](VariableId variable) {
        while (leaders[variable] != variable) {
            variable = leaders[variable] = leaders[leaders[variable]];
        }
        return variable;
    };
    for (const Constraint& constraint : problem.constraints) {
        for (const VariableId variable : constraint.scope) {
            const VariableId one = leader_of(variable);
            const VariableId other = leader_of(constraint.scope.front());
            leaders[std::max(one, other)] = std::min(one, other);
        }
    }
    IdVector<VariableId, std::size_t> numbers;
    std::size_t count = 0;
    for (const VariableId variable : problem.variables.ids()) {
        const VariableId leader = leader_of(variable);
        numbers.add(leader == variable ? count++ : numbers[leader]);
    }
    return numbers;
}

} // namespace discsp
