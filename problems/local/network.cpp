#include "problems/local/network.hpp"

#include "problems/expression/operand.hpp"
#include "problems/local/pieces.hpp"
#include "problems/support/interruption.hpp"
#include "problems/support/limits.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace discsp {
namespace {

class Reformulation {
public:
    Reformulation(const Problem& problem, const Weightings& weightings, Sharing sharing)
        : problem_(problem), weightings_(weightings), sharing_(sharing) {}

    Network build() && {
        check_links(problem_);
        for (const VariableId id : problem_.variables.ids()) {
            const Variable& variable = problem_.variables[id];
            network_.agents.add(
                {variable.owner, id, false, variable.domain, variable.initial_value});
        }
        for (const ConstraintId id : problem_.constraints.ids()) {
            add_copies(id);
            for (Piece& piece : pieces(id)) {
                interruption_point(piece.scope.size());
                add(id, std::move(piece));
            }
        }
        return std::move(network_);
    }

private:
    [[nodiscard]] Weighting weighting_of(ConstraintId id) const {
        return weightings_.empty() ? Weighting{.label = index_of(id)} : weightings_[id];
    }

    /// A party declares its agents before it knows the weightings, so they must not hang on the
    /// pieces.
    void add_copies(ConstraintId id) {
        for (const VariableId variable : problem_.constraints[id].scope) {
            agent_for(variable, id);
        }
    }

    std::vector<Piece> pieces(ConstraintId id) {
        const Constraint& constraint = problem_.constraints[id];
        if (weighting_of(id).is_divisible) {
            std::vector<Piece> parts = pieces_of(constraint, pool_);
            if (std::ranges::none_of(parts, [](const Piece& part) { return part.scope.empty(); })) {
                return parts;
            }
        }
        return {{constraint.scope, constraint.relation}};
    }

    void add(ConstraintId origin, Piece piece) {
        if (piece.scope.empty()) {
            return add_constant(origin, *piece.relation);
        }
        std::vector<AgentId> scope;
        scope.reserve(piece.scope.size());
        for (const VariableId variable : piece.scope) {
            scope.push_back(agent_for(variable, origin));
        }
        network_.constraints.add(
            {origin, std::move(scope), std::move(piece.relation), weighting_of(origin)});
    }

    AgentId agent_for(VariableId variable, ConstraintId origin) {
        const std::optional<AgentId> holder = problem_.constraints[origin].holder;
        const bool is_foreign = holder && *holder != problem_.variables[variable].owner;
        return is_foreign && sharing_ == Sharing::by_copies ? copy_of(variable, *holder, origin)
                                                            : id_at<AgentId>(index_of(variable));
    }

    AgentId copy_of(VariableId variable, AgentId holder, ConstraintId origin) {
        const auto [entry, is_new] = copies_.try_emplace({variable, holder});
        if (is_new) {
            const auto original = id_at<AgentId>(index_of(variable));
            VirtualAgent copy = network_.agents[original];
            copy.owner = holder;
            copy.is_copy = true;
            entry->second = network_.agents.add(std::move(copy));
            network_.constraints.add({origin, {original, entry->second}, nullptr});
        }
        return entry->second;
    }

    /// A constraint on no variable, unless it costs nothing, gets an agent with one value.
    void add_constant(ConstraintId origin, const Relation& relation) {
        const Constraint& constraint = problem_.constraints[origin];
        Cost cost;
        try {
            cost = relation.cost({});
        } catch (const ArithmeticError& error) {
            throw problem_.fault(constraint, {}, error.what());
        }
        if (cost.is_zero()) {
            return;
        }
        const DomainPtr unit = Domain::range("unit", 0, 0);
        const AgentId agent = network_.agents.add(
            {constraint.holder.value_or(AgentId{0}), std::nullopt, false, unit, std::nullopt});
        network_.constraints.add(
            {origin,
             {agent},
             std::make_shared<const Relation>(std::vector{unit}, Table(1, {}, {}, cost)),
             weighting_of(origin)});
    }

    const Problem& problem_;
    const Weightings& weightings_;
    Sharing sharing_;
    Network network_;
    FormulaPool pool_;
    std::map<std::pair<VariableId, AgentId>, AgentId> copies_;
};

} // namespace

void check_links(const Problem& problem) {
    std::size_t links = 0;
    for (const Constraint& constraint : problem.constraints) {
        links += constraint.scope.size() * constraint.scope.size();
        if (links > limits::links()) {
            throw InputError(constraint.location, limits::links.refusal(fmt::format(
                                                      "with constraint {} the variables have",
                                                      in_quotes(constraint.name))));
        }
    }
}

Network reformulate(const Problem& problem, const Weightings& weightings, Sharing sharing) {
    return Reformulation(problem, weightings, sharing).build();
}

Weightings kept_whole(Weightings weightings, const Problem& problem) {
    while (weightings.size() < problem.constraints.size()) {
        weightings.add({.label = weightings.size()});
    }
    for (Weighting& weighting : weightings) {
        weighting.is_divisible = false;
    }
    return weightings;
}

std::string name_of(const VirtualAgent& agent, const Problem& problem) {
    if (agent.role == VirtualAgent::Role::system_agent) {
        return "(broker)";
    }
    if ((agent.compound || agent.role == VirtualAgent::Role::replica) && !problem.agents.empty()) {
        const std::string& owner = problem.agents[agent.owner];
        return agent.replica > 0 ? fmt::format("{}#{}", owner, agent.replica) : owner;
    }
    if (!agent.variable) {
        return "(constant)";
    }
    const std::string& name = problem.variables[*agent.variable].name;
    return agent.is_copy ? fmt::format("{}@{}", name, problem.agents[agent.owner]) : name;
}

InputError ConstraintFault::in_terms_of(const Problem& problem, const Network& network) const {
    // A fault may come from another host, so nothing in it is taken on trust.
    const SharedConstraint& shared = network.constraints.at(index_of(constraint));
    if (!std::ranges::equal(tuple, shared.scope, [&](Value value, AgentId agent) {
            return index_of(value) < network.agents[agent].domain->size();
        })) {
        throw std::out_of_range(
            "a fault was reported for a tuple that its constraint does not have");
    }
    Constraint piece = problem.constraints[shared.origin];
    piece.scope.clear();
    if (const Projection* const projection =
            shared.relation ? shared.relation->projection() : nullptr) {
        std::vector<Value> parts;
        for (const Projection::Source& source : projection->sources) {
            const VirtualAgent* agent = &network.agents[shared.scope[source.position]];
            if (agent->compound) {
                agent = &std::ranges::find(agent->compound->members, source.column,
                                           &Compound::Member::column)
                             ->agent;
            }
            piece.scope.push_back(agent->variable.value());
            parts.push_back(source.in(tuple));
        }
        return problem.fault(piece, parts, what());
    }
    for (const AgentId agent : shared.scope) {
        piece.scope.push_back(network.agents[agent].variable.value());
    }
    return problem.fault(piece, tuple, what());
}

} // namespace discsp
