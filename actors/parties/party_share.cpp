#include "actors/parties/party_share.hpp"

#include "actors/wire/codec.hpp"
#include "algorithms/runtime/replica_plan.hpp"
#include "problems/support/sorted.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace discsp {
namespace {

IdVector<AgentId, Value> by_agent(const Placement& placement, std::span<const Assignment> values) {
    IdVector<AgentId, Value> table(placement.seats.size(), no_value);
    for (const auto& [agent, value] : values) {
        table[agent] = value;
    }
    return table;
}

std::uint64_t first_label(const frame::IdAssignment& id_assignment) {
    return index_of(id_assignment.config.station) << 32U;
}

/// Gives them back if they fill the seats of this station.
std::vector<AgentSetup> seated(const frame::IdAssignment& id_assignment,
                               std::vector<AgentSetup> setups) {
    const frame::RunConfig& config = id_assignment.config;
    for (const AgentSetup& setup : setups) {
        config.placement.check_seat(setup.problem.self(), config.station);
    }
    wire::expect(std::ranges::count(config.placement.seats, config.station, &Seat::station) ==
                     std::ssize(setups),
                 "the placement does not fit the declaration");
    return setups;
}

} // namespace

PartyShare::PartyShare(Problem part)
    : problem_(std::move(part)), upper_bound_(std::exchange(problem_.upper_bound, std::nullopt)),
      pricing_(problem_) {
    for (Constraint& constraint : problem_.constraints) {
        constraint.holder = problem_.party;
    }
    build_network({});
    for (const AgentId agent : network_.agents.ids()) {
        if (network_.agents[agent].owner == problem_.party) {
            own_.push_back(agent);
        }
    }
}

void PartyShare::build_network(const Weightings& weightings) {
    network_ = reformulate(problem_, weightings);
    // The id assignment will bring every equality, with the ids of the agents at its other end.
    std::erase_if(network_.constraints,
                  [](const SharedConstraint& each) { return !each.relation; });
}

std::vector<ConstraintId> PartyShare::own_constraints(const frame::IdAssignment& id_assignment,
                                                      const Numbers& labels) const {
    std::vector<ConstraintId> own;
    for (const std::uint64_t label : labels) {
        if (const std::uint64_t index = label - first_label(id_assignment);
            index < problem_.constraints.size()) {
            own.push_back(id_at<ConstraintId>(index));
        }
    }
    std::ranges::sort(own);
    return own;
}

Appraisal PartyShare::appraisal_of(const Solution& solution,
                                   const frame::IdAssignment& id_assignment) const {
    return appraise(problem_, solution, id_assignment.objective_scale.relaxation,
                    pricing_.weightings(id_assignment.objective_scale));
}

frame::Declaration PartyShare::declaration(const std::string& address) const {
    frame::Declaration declared{{problem_.agents[problem_.party.value()], address},
                                problem_.objective,
                                pricing_.spread(),
                                {},
                                {}};
    if (upper_bound_) {
        declared.upper_bound = upper_bound_->number();
    }
    for (const Variable& variable : problem_.variables) {
        declared.variables.add(
            {variable.name, problem_.agents[variable.owner], DomainImage::of(*variable.domain)});
        for (const AgentId modifier : variable.modifiers) {
            declared.variables.back().modifiers.push_back(problem_.agents[modifier]);
        }
    }
    for (const AgentId agent : own_) {
        declared.agents.push_back(network_.agents[agent].variable);
    }
    return declared;
}

/// The pieces of a constraint hang on weightings that are not yet agreed, so each counts whole.
std::vector<Numbers> PartyShare::scopes() const {
    IdVector<VariableId, std::uint64_t> places(problem_.variables.size());
    for (std::size_t at = 0; at < own_.size(); ++at) {
        if (const std::optional<VariableId> variable = network_.agents[own_[at]].variable) {
            places[*variable] = at;
        }
    }
    std::vector<Numbers> all;
    for (const Constraint& constraint : problem_.constraints) {
        if (constraint.scope.size() > 1) {
            Numbers& scope = all.emplace_back();
            for (const VariableId variable : constraint.scope) {
                scope.push_back(places[variable]);
            }
            std::ranges::sort(scope);
        }
    }
    sort_and_drop_repeats(all);
    return all;
}

void PartyShare::check_id_assignment(const frame::IdAssignment& id_assignment) const {
    const Placement& placement = id_assignment.config.placement;
    const StationId here = id_assignment.config.station;
    const auto check_size = [&](AgentId agent, const Domain& domain) {
        placement.check(agent);
        wire::expect(placement.seats[agent].domain_size == domain.size(),
                     "a domain's size is wrong");
    };
    wire::expect(id_assignment.roles.size() == own_.size() &&
                     id_assignment.deciders.size() == problem_.variables.size(),
                 "the assignment of ids does not fit the declaration");
    wire::expect(id_assignment.objective_scale.relaxation <= Relaxation::hierarchical,
                 "its relaxation is unknown");
    std::set<AgentId> ids;
    for (const frame::Role& role : id_assignment.roles) {
        const Domain& domain = *network_.agents[own_[ids.size()]].domain;
        check_size(role.id, domain);
        placement.check(role.briefing);
        wire::expect(ids.insert(role.id).second, "two agents have one id");
        for (const AgentId mirror : role.mirrors) {
            check_size(mirror, domain);
            wire::expect(placement.replica_count > 0 || placement.seats[mirror].station != here,
                         "a party mirrors itself");
        }
        for (const StationId party : role.audience) {
            wire::expect(index_of(party) < placement.stations, "it names an unknown party");
        }
    }
    for (const VariableId variable : problem_.variables.ids()) {
        check_size(id_assignment.deciders[variable], *problem_.variables[variable].domain);
    }
}

std::vector<AgentSetup> PartyShare::take_seats(const frame::IdAssignment& id_assignment,
                                               const ReplicaLayout& layout,
                                               RelationCompiler& compiler) {
    check_id_assignment(id_assignment);
    wire::expect(index_of(id_assignment.member) < layout.members().size(), "its member is unknown");
    IdVector<AgentId, AgentId> ids(id_assignment.deciders.begin(), id_assignment.deciders.end());
    for (std::size_t at = 0; at < own_.size(); ++at) {
        if (!network_.agents[own_[at]].variable) {
            ids.add(id_assignment.roles[at].id);
        }
    }
    const Network own = reformulate(
        problem_, pricing_.weightings(id_assignment.objective_scale, first_label(id_assignment)),
        Sharing::directly);
    network_ = {IdVector<AgentId, VirtualAgent>(layout.seats()), own.constraints};
    std::vector<ConstraintId> held;
    for (const ConstraintId id : network_.constraints.ids()) {
        held.push_back(id);
        for (AgentId& variable : network_.constraints[id].scope) {
            network_.agents[ids[variable]] = own.agents[variable];
            variable = ids[variable];
            wire::expect(std::ranges::binary_search(
                             layout.members()[id_assignment.member].variables, variable),
                         "the shared variables do not fit the declaration");
        }
    }
    return seated(id_assignment, setups_of(layout, id_assignment.member, network_, held, compiler));
}

std::vector<AgentSetup> PartyShare::take_roles(const frame::IdAssignment& id_assignment,
                                               RelationCompiler& compiler) {
    check_id_assignment(id_assignment);
    build_network(pricing_.weightings(id_assignment.objective_scale, first_label(id_assignment)));
    Ranks ranks(network_.agents.size());
    for (std::size_t at = 0; at < own_.size(); ++at) {
        ranks[own_[at]] = id_assignment.roles[at].id;
        for (const AgentId mirror : id_assignment.roles[at].mirrors) {
            const AgentId stand_in = network_.agents.add(network_.agents[own_[at]]);
            const bool is_copy = network_.agents[own_[at]].is_copy; // the original comes first
            network_.constraints.add(
                {ConstraintId{0},
                 {is_copy ? stand_in : own_[at], is_copy ? own_[at] : stand_in},
                 nullptr});
            ranks.add(mirror);
        }
    }
    IdVector<AgentId, LocalProblem> locals = distribute(network_, ranks, compiler);
    std::vector<AgentSetup> setups;
    for (std::size_t at = 0; at < own_.size(); ++at) {
        setups.push_back({std::move(locals[own_[at]]), id_assignment.roles[at].briefing});
    }
    return seated(id_assignment, std::move(setups));
}

IdVector<StationId, frame::Disclosure>
PartyShare::disclosures(const frame::IdAssignment& id_assignment,
                        std::span<const Assignment> values) {
    const IdVector<AgentId, Value> chosen = by_agent(id_assignment.config.placement, values);
    IdVector<StationId, frame::Disclosure> outgoing(id_assignment.config.placement.stations);
    for (const frame::Role& role : id_assignment.roles) {
        for (const StationId party : role.audience) {
            if (chosen[role.id] != no_value) {
                outgoing[party].values.push_back({role.id, chosen[role.id]});
            }
        }
    }
    return outgoing;
}

std::optional<Solution> PartyShare::solution(const frame::IdAssignment& id_assignment,
                                             std::span<const Assignment> values) {
    const IdVector<AgentId, Value> chosen = by_agent(id_assignment.config.placement, values);
    Solution found;
    for (const AgentId decider : id_assignment.deciders) {
        if (chosen[decider] == no_value) {
            return std::nullopt;
        }
        found.add(chosen[decider]);
    }
    return found;
}

} // namespace discsp
