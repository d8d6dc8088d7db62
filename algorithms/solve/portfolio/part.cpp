#include "algorithms/solve/portfolio/part.hpp"

#include <unordered_map>
#include <utility>

namespace discsp::automatic {

Part::Part(const Problem& whole, const Weightings& all_weightings, const Component& component)
    : shape(component.shape) {
    problem.name = whole.name;
    problem.objective = whole.objective;
    problem.variables.reserve(component.variables.size());
    problem.constraints.reserve(component.constraints.size());
    weightings.reserve(component.constraints.size());
    std::unordered_map<AgentId, AgentId> agent_ids;
    const auto renumber = [&](AgentId& agent) {
        const auto [entry, is_new] = agent_ids.try_emplace(agent);
        if (is_new) {
            entry->second = agents.add(agent);
            problem.agents.add(whole.agents[agent]);
        }
        agent = entry->second;
    };
    std::unordered_map<VariableId, VariableId> variable_ids;
    for (const VariableId id : component.variables) {
        variable_ids[id] = variables.add(id);
        Variable& variable = problem.variables.emplace_back(whole.variables[id]);
        renumber(variable.owner);
        std::ranges::for_each(variable.modifiers, renumber);
    }
    for (const ConstraintId id : component.constraints) {
        Constraint& constraint = problem.constraints.emplace_back(whole.constraints[id]);
        for (VariableId& variable : constraint.scope) {
            variable = variable_ids.at(variable);
        }
        if (constraint.scope.empty() && !whole.agents.empty()) {
            constraint.holder = constraint.holder.value_or(AgentId{0}); // of the whole
        }
        if (constraint.holder) {
            renumber(*constraint.holder);
        }
        weightings.add(all_weightings[id]);
    }
}

bool Part::offer(std::optional<Candidate> found) {
    if (!found || found->score.weight >= weight) {
        return false;
    }
    for (const VariableId id : found->solution.ids()) {
        problem.variables[id].initial_value = found->solution[id];
    }
    weight = found->score.weight;
    best = std::move(found);
    return true;
}

void Part::resume_from(const Execution& done) {
    for (const AgentId id : done.outcome.values.ids()) {
        const VirtualAgent& agent = done.roster[id];
        if (const Value value = done.outcome.values[id];
            value != no_value && agent.variable && !agent.is_copy) {
            problem.variables[*agent.variable].initial_value = value;
        }
    }
}

Roster Part::in_whole(Roster roster) const {
    for (VirtualAgent& agent : roster) {
        agent = in_whole(agent);
    }
    return roster;
}

VirtualAgent Part::in_whole(VirtualAgent agent) const {
    if (index_of(agent.owner) < agents.size()) {
        agent.owner = agents[agent.owner];
    }
    if (agent.variable) {
        agent.variable = variables[*agent.variable];
    }
    if (agent.compound) {
        Compound compound = *agent.compound;
        for (Compound::Member& member : compound.members) {
            member.agent = in_whole(member.agent);
        }
        agent.compound = std::make_shared<const Compound>(std::move(compound));
    }
    return agent;
}

} // namespace discsp::automatic
