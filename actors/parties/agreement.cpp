#include "actors/parties/agreement.hpp"

#include "actors/net/socket.hpp"
#include "actors/remote/run_config.hpp"
#include "actors/wire/codec.hpp"
#include "algorithms/runtime/replica_plan.hpp"
#include "algorithms/runtime/plan.hpp"
#include "problems/support/interruption.hpp"
#include "problems/support/sorted.hpp"
#include "problems/support/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <tuple>

namespace discsp {
namespace {

using frame::Declaration;
using frame::Mention;

Objective agreed_objective(const Declarations& declarations) {
    const Declaration* optimiser = nullptr;
    for (const Declaration& declaration : declarations) {
        if (declaration.objective == Objective::satisfy) {
            continue;
        }
        if (optimiser != nullptr && optimiser->objective != declaration.objective) {
            throw InputError(fmt::format("the objective is {} for {}, but {} for {}",
                                         to_text(optimiser->objective), party_name(*optimiser),
                                         to_text(declaration.objective), party_name(declaration)));
        }
        optimiser = &declaration;
    }
    return optimiser != nullptr ? optimiser->objective : Objective::satisfy;
}

StationId modifier_called(const Roll& roll, const std::string& name,
                          const Roll::Ownership& variable) {
    const auto party = roll.by_name.find(name);
    if (party == roll.by_name.end() ||
        (party->second != variable.party &&
         std::ranges::count(roll.members[variable.agent].role.audience, party->second) == 0)) {
        throw InputError(fmt::format(
            "{} lets {} modify variable {}, but no party of that name has it in its file",
            party_name(roll.declarations[variable.party]), in_quotes(name),
            in_quotes(variable.mention->name)));
    }
    return party->second;
}

Plan plan_copies(const Roll& roll, const Rules& rules, Seating& seating) {
    IdVector<AgentId, AgentId> owners;
    for (const Roll::Member& member : roll.members) {
        owners.add(id_at<AgentId>(index_of(member.seat.station)));
    }
    Plan plan = make_plan(rules, owners, [&] { return roll.graph(); });
    seating.seats.resize(roll.members.size());
    for (const AgentId agent : roll.members.ids()) {
        seating.seats[plan.ranks[agent]] = roll.members[agent].seat;
    }
    return plan;
}

/// A copy gets no seat here. It only shows that its party constrains the original.
Plan plan_forum(const Roll& roll, const Rules& rules, Seating& seating,
                IdVector<StationId, MemberId>& places) {
    Agenda agenda;
    for (const auto& entry : roll.by_name) {
        places[entry.second] = agenda.members.add({});
    }
    Ranks ids(roll.members.size());
    for (const AgentId agent : roll.members.ids()) {
        if (const Roll::Member& member = roll.members[agent]; member.original == agent) {
            ids[agent] = agenda.variables.add(
                {member.seat.domain_size, places[member.seat.station], {}, {}});
            seating.seats.add(member.seat);
        }
    }
    for (const AgentId agent : roll.members.ids()) {
        ids[agent] = ids[roll.members[agent].original];
        agenda.members[places[roll.members[agent].seat.station]].constrained.push_back(ids[agent]);
    }
    for (Agenda::Member& member : agenda.members) {
        sort_and_drop_repeats(member.constrained);
        member.alone = member.constrained;
    }
    for (const auto& entry : roll.owned) {
        for (const std::string& name : entry.second.mention->modifiers) {
            agenda.variables[ids[entry.second.agent]].modifiers.push_back(
                places[modifier_called(roll, name, entry.second)]);
        }
    }

    const IdVector<MemberId, MemberId> order = order_members(agenda, rules);
    Commons commons = convene(agenda.reordered(order), rules);
    IdVector<MemberId, StationId> stations(places.size());
    for (const StationId party : places.ids()) {
        stations[places[party] = order[places[party]]] = party;
    }
    while (seating.seats.size() < commons.forum->seats()) {
        seating.seats.add(
            {stations[commons.forum->host_of(id_at<AgentId>(seating.seats.size()))], 1});
    }
    return {std::move(ids), IdVector<AgentId, Briefing>(roll.members.size()), std::move(commons)};
}

} // namespace

void refuse_if_gathering(const Algorithm& algorithm) {
    if (algorithm.gathers_constraints) {
        throw InputError(fmt::format(
            "{} gathers the agents' constraints, so a private run cannot use it", algorithm.name));
    }
}

void check_declaration(const Declaration& declaration) {
    wire::expect(declaration.objective <= Objective::maximise, "its objective is unknown");
    std::ignore = Address::parse(declaration.party.address);
    wire::expect(declaration.costs.is_well_formed(), "its costs are out of range");
    IdVector<VariableId, std::size_t> agents(declaration.variables.size());
    for (const std::optional<VariableId> variable : declaration.agents) {
        wire::expect(!variable || (index_of(*variable) < agents.size() && ++agents[*variable] == 1),
                     "its agents do not fit its variables");
    }
    for (const Numbers& scope : declaration.scopes.value_or(std::vector<Numbers>())) {
        wire::expect(!scope.empty() && std::ranges::max(scope) < declaration.agents.size(),
                     "a scope does not fit its agents");
    }
    std::set<std::string_view> names;
    for (const VariableId variable : agents.ids()) {
        const Mention& mention = declaration.variables[variable];
        wire::expect(names.insert(mention.name).second, "it repeats a variable");
        wire::expect(mention.owner != declaration.party.name || agents[variable] == 1,
                     "a variable has no agent");
        std::ignore = mention.domain.restore();
    }
}

Tariff agreed_tariff(const Declarations& declarations, Relaxation relaxation) {
    CostSpread total;
    for (const Declaration& declaration : declarations) {
        total.add(declaration.costs);
    }
    return Tariff::of(total, agreed_objective(declarations), relaxation);
}

std::optional<Cost> least_upper_bound(const Declarations& declarations) {
    std::optional<Cost> least;
    for (const Declaration& declaration : declarations) {
        if (declaration.upper_bound && (!least || Cost(*declaration.upper_bound) < *least)) {
            least = Cost(*declaration.upper_bound);
        }
    }
    return least;
}

IdVector<StationId, frame::Casting> cast_parties(const Declarations& declarations, Rules rules,
                                                 const Tariff& tariff, const Goal& goal) {
    Roll roll(declarations);
    Seating seating{static_cast<std::uint32_t>(declarations.size()), {}};
    IdVector<StationId, MemberId> places(declarations.size());
    Plan plan = rules.algorithm->procedure != nullptr ? plan_forum(roll, rules, seating, places)
                                                      : plan_copies(roll, rules, seating);
    plan.commons.goal = goal;
    rules.commons = std::make_shared<const Commons>(plan.commons);
    for (const AgentId agent : roll.members.ids()) {
        frame::Role& role = roll.members[agent].role;
        role.id = plan.ranks[agent];
        role.briefing = plan.briefings[agent];
        for (AgentId& mirror : role.mirrors) {
            mirror = plan.ranks[mirror];
        }
    }
    IdVector<StationId, frame::Contact> contacts;
    for (const Declaration& declaration : declarations) {
        contacts.add(declaration.party);
    }

    frame::Charter charter = draw_up_charter(rules, std::move(contacts), std::move(seating));
    IdVector<StationId, frame::Casting> castings(declarations.size());
    for (const StationId party : declarations.ids()) {
        interruption_point(roll.members.size());
        charter.station = party;
        castings[party].charter = charter;
        castings[party].tariff = tariff;
        castings[party].member = places[party];
        for (const AgentId agent : roll.agents_of[party]) {
            castings[party].roles.push_back(roll.members[agent].role);
        }
        for (const Mention& mention : declarations[party].variables) {
            castings[party].deciders.add(plan.ranks[roll.owned.at(mention.name).agent]);
        }
    }
    return castings;
}

} // namespace discsp
