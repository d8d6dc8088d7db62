#include "actors/parties/party_share.hpp"

#include "actors/wire/codec.hpp"
#include "algorithms/runtime/replica_plan.hpp"
#include "problems/support/sorted.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace discsp {
namespace {

IdVector<AgentId, Value> by_agent(const Seating& seating, std::span<const Assignment> values) {
    IdVector<AgentId, Value> table(seating.seats.size(), no_value);
    for (const auto& [agent, value] : values) {
        table[agent] = value;
    }
    return table;
}

std::uint64_t first_label(const frame::Casting& casting) {
    return index_of(casting.charter.station) << 32U;
}

/// Gives them back if they fill the seats of this station.
std::vector<AgentSetup> seated(const frame::Casting& casting, std::vector<AgentSetup> setups) {
    const frame::Charter& charter = casting.charter;
    for (const AgentSetup& setup : setups) {
        charter.seating.check_seat(setup.problem.self(), charter.station);
    }
    wire::expect(std::ranges::count(charter.seating.seats, charter.station, &Seat::station) ==
                     std::ssize(setups),
                 "the seating does not fit the declaration");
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

void PartyShare::build_network(const Stakes& stakes) {
    network_ = reformulate(problem_, stakes);
    // The casting will bring every equality, with the ids of the agents at its other end.
    std::erase_if(network_.constraints,
                  [](const SharedConstraint& each) { return !each.relation; });
}

std::vector<ConstraintId> PartyShare::own_constraints(const frame::Casting& casting,
                                                      const Numbers& labels) const {
    std::vector<ConstraintId> own;
    for (const std::uint64_t label : labels) {
        if (const std::uint64_t index = label - first_label(casting);
            index < problem_.constraints.size()) {
            own.push_back(id_at<ConstraintId>(index));
        }
    }
    std::ranges::sort(own);
    return own;
}

Appraisal PartyShare::appraisal_of(const Solution& solution, const frame::Casting& casting) const {
    return appraise(problem_, solution, casting.tariff.relaxation, pricing_.stakes(casting.tariff));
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

/// The pieces of a constraint hang on stakes that are not yet agreed, so each counts whole.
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

void PartyShare::check_casting(const frame::Casting& casting) const {
    const Seating& seating = casting.charter.seating;
    const StationId here = casting.charter.station;
    const auto check_size = [&](AgentId agent, const Domain& domain) {
        seating.check(agent);
        wire::expect(seating.seats[agent].domain_size == domain.size(), "a domain's size is wrong");
    };
    wire::expect(casting.roles.size() == own_.size() &&
                     casting.deciders.size() == problem_.variables.size(),
                 "the casting does not fit the declaration");
    wire::expect(casting.tariff.relaxation <= Relaxation::hierarchical,
                 "its relaxation is unknown");
    std::set<AgentId> ids;
    for (const frame::Role& role : casting.roles) {
        const Domain& domain = *network_.agents[own_[ids.size()]].domain;
        check_size(role.id, domain);
        seating.check(role.briefing);
        wire::expect(ids.insert(role.id).second, "two agents have one id");
        for (const AgentId mirror : role.mirrors) {
            check_size(mirror, domain);
            wire::expect(seating.speakers > 0 || seating.seats[mirror].station != here,
                         "a party mirrors itself");
        }
        for (const StationId party : role.audience) {
            wire::expect(index_of(party) < seating.stations, "it names an unknown party");
        }
    }
    for (const VariableId variable : problem_.variables.ids()) {
        check_size(casting.deciders[variable], *problem_.variables[variable].domain);
    }
}

std::vector<AgentSetup> PartyShare::take_seats(const frame::Casting& casting, const Forum& forum,
                                               RelationCompiler& compiler) {
    check_casting(casting);
    wire::expect(index_of(casting.member) < forum.delegations().size(), "its member is unknown");
    IdVector<AgentId, AgentId> ids(casting.deciders.begin(), casting.deciders.end());
    for (std::size_t at = 0; at < own_.size(); ++at) {
        if (!network_.agents[own_[at]].variable) {
            ids.add(casting.roles[at].id);
        }
    }
    const Network own = reformulate(problem_, pricing_.stakes(casting.tariff, first_label(casting)),
                                    Sharing::directly);
    network_ = {IdVector<AgentId, VirtualAgent>(forum.seats()), own.constraints};
    std::vector<ConstraintId> held;
    for (const ConstraintId id : network_.constraints.ids()) {
        held.push_back(id);
        for (AgentId& variable : network_.constraints[id].scope) {
            network_.agents[ids[variable]] = own.agents[variable];
            variable = ids[variable];
            wire::expect(
                std::ranges::binary_search(forum.delegations()[casting.member].variables, variable),
                "the agenda does not fit the declaration");
        }
    }
    return seated(casting, equip(forum, casting.member, network_, held, compiler));
}

std::vector<AgentSetup> PartyShare::take_roles(const frame::Casting& casting,
                                               RelationCompiler& compiler) {
    check_casting(casting);
    build_network(pricing_.stakes(casting.tariff, first_label(casting)));
    Ranks ranks(network_.agents.size());
    for (std::size_t at = 0; at < own_.size(); ++at) {
        ranks[own_[at]] = casting.roles[at].id;
        for (const AgentId mirror : casting.roles[at].mirrors) {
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
        setups.push_back({std::move(locals[own_[at]]), casting.roles[at].briefing});
    }
    return seated(casting, std::move(setups));
}

IdVector<StationId, frame::Disclosure> PartyShare::disclosures(const frame::Casting& casting,
                                                               std::span<const Assignment> values) {
    const IdVector<AgentId, Value> chosen = by_agent(casting.charter.seating, values);
    IdVector<StationId, frame::Disclosure> outgoing(casting.charter.seating.stations);
    for (const frame::Role& role : casting.roles) {
        for (const StationId party : role.audience) {
            if (chosen[role.id] != no_value) {
                outgoing[party].values.push_back({role.id, chosen[role.id]});
            }
        }
    }
    return outgoing;
}

std::optional<Solution> PartyShare::solution(const frame::Casting& casting,
                                             std::span<const Assignment> values) {
    const IdVector<AgentId, Value> chosen = by_agent(casting.charter.seating, values);
    Solution found;
    for (const AgentId decider : casting.deciders) {
        if (chosen[decider] == no_value) {
            return std::nullopt;
        }
        found.add(chosen[decider]);
    }
    return found;
}

} // namespace discsp
