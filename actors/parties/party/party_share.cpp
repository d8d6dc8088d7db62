#include "actors/parties/party/party_share.hpp"

#include "actors/wire/codec.hpp"

#include <algorithm>
#include <utility>

namespace discsp {

OwnNetwork::OwnNetwork(const Problem& problem, std::optional<AgentId> party,
                       const Weightings& weightings)
    : network(reformulate(problem, weightings)) {
    std::erase_if(network.constraints, [](const SharedConstraint& each) { return !each.relation; });
    for (const AgentId agent : network.agents.ids()) {
        if (network.agents[agent].owner == party) {
            own.push_back(agent);
        }
    }
}

PartyShare::PartyShare(Problem part)
    : problem_(std::move(part)), upper_bound_(std::exchange(problem_.upper_bound, std::nullopt)),
      stated_constraints_(problem_.constraints.size()), pricing_(problem_) {
    for (Constraint& constraint : problem_.constraints) {
        constraint.holder = problem_.party;
    }
    const auto [network, own] = OwnNetwork(problem_, problem_.party);
    for (const AgentId agent : own) {
        agents_.push_back(network.agents[agent].variable);
    }
}

frame::Declaration PartyShare::declaration(const std::string& address) const {
    frame::Declaration declared{{problem_.agents[problem_.party.value()], address},
                                problem_.objective,
                                pricing_.spread(),
                                {},
                                agents_,
                                number_of(upper_bound_),
                                static_cast<std::uint32_t>(stated_constraints_),
                                static_cast<std::uint32_t>(std::ranges::count(
                                    problem_.constraints, true, &Constraint::is_duplicate))};
    for (const Variable& variable : problem_.variables) {
        declared.variables.add(
            {variable.name, problem_.agents[variable.owner], DomainImage::of(*variable.domain)});
        for (const AgentId modifier : variable.modifiers) {
            declared.variables.back().modifiers.push_back(problem_.agents[modifier]);
        }
    }
    return declared;
}

void PartyShare::rescale(const ObjectiveScale& objective_scale) {
    wire::expect(objective_scale.relaxation <= Relaxation::hierarchical,
                 "its relaxation is unknown");
    objective_scale_ = objective_scale;
    weightings_ =
        objective_scale.is_optimised ? pricing_.weightings(objective_scale) : Weightings();
}

Subproblem PartyShare::part_in(const frame::IdAssignment& assignment) const {
    Component part;
    for (const auto& [variable, decider] : assignment.deciders) {
        wire::expect(index_of(variable) < problem_.variables.size(),
                     "it names an unknown variable");
        part.variables.push_back(variable);
    }
    // A constant that costs nothing has no agent, and goes with the others if there are any.
    const bool takes_constants =
        assignment.has_constants || std::ranges::count(agents_, std::optional<VariableId>()) == 0;
    const bool is_as_stated =
        assignment.purpose == Purpose::explain || assignment.purpose == Purpose::propagate;
    for (const ConstraintId id :
         IdRange<ConstraintId>(is_as_stated ? stated_constraints_ : problem_.constraints.size())) {
        const std::vector<VariableId>& scope = problem_.constraints[id].scope;
        const auto inside = std::ranges::count_if(
            scope, [&](VariableId variable) { return assignment.deciders.contains(variable); });
        wire::expect(inside == 0 || inside == std::ssize(scope),
                     "a search cuts through a constraint");
        if (scope.empty() ? takes_constants : inside > 0) {
            part.constraints.push_back(id);
        }
    }
    return {problem_, weightings_, part};
}

} // namespace discsp
