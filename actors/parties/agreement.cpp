#include "actors/parties/agreement.hpp"

#include "actors/net/socket.hpp"
#include "actors/remote/run_config.hpp"
#include "actors/wire/codec.hpp"
#include "algorithms/runtime/plan.hpp"
#include "algorithms/runtime/replica_plan.hpp"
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

StationId modifier_called(const Directory& directory, const std::string& name,
                          const Directory::Ownership& variable) {
    const auto party = directory.by_name.find(name);
    if (party == directory.by_name.end() ||
        (party->second != variable.party &&
         std::ranges::count(directory.members[variable.agent].role.audience, party->second) == 0)) {
        throw InputError(fmt::format(
            "{} lets {} modify variable {}, but no party of that name has it in its file",
            party_name(directory.declarations[variable.party]), in_quotes(name),
            in_quotes(variable.mention->name)));
    }
    return party->second;
}

Plan plan_copies(const Directory& directory, const RunOptions& run_options, Placement& placement) {
    IdVector<AgentId, AgentId> owners;
    for (const Directory::Member& member : directory.members) {
        owners.add(id_at<AgentId>(index_of(member.seat.station)));
    }
    Plan plan = make_plan(run_options, owners, [&] { return directory.graph(); });
    placement.seats.resize(directory.members.size());
    for (const AgentId agent : directory.members.ids()) {
        placement.seats[plan.ranks[agent]] = directory.members[agent].seat;
    }
    return plan;
}

/// A copy gets no seat here. It only shows that its party constrains the original.
Plan plan_replicas(const Directory& directory, const RunOptions& run_options, Placement& placement,
                   IdVector<StationId, MemberId>& places) {
    SharedVariables sharing;
    for (const auto& entry : directory.by_name) {
        places[entry.second] = sharing.members.add({});
    }
    Ranks ids(directory.members.size());
    for (const AgentId agent : directory.members.ids()) {
        if (const Directory::Member& member = directory.members[agent]; member.original == agent) {
            ids[agent] = sharing.variables.add(
                {member.seat.domain_size, places[member.seat.station], {}, {}});
            placement.seats.add(member.seat);
        }
    }
    for (const AgentId agent : directory.members.ids()) {
        ids[agent] = ids[directory.members[agent].original];
        sharing.members[places[directory.members[agent].seat.station]].constrained.push_back(
            ids[agent]);
    }
    for (SharedVariables::Member& member : sharing.members) {
        sort_and_drop_repeats(member.constrained);
        member.alone = member.constrained;
    }
    for (const auto& entry : directory.owned) {
        for (const std::string& name : entry.second.mention->modifiers) {
            sharing.variables[ids[entry.second.agent]].modifiers.push_back(
                places[modifier_called(directory, name, entry.second)]);
        }
    }

    const IdVector<MemberId, MemberId> order = order_members(sharing, run_options);
    RunContext context = context_for(sharing.reordered(order), run_options);
    IdVector<MemberId, StationId> stations(places.size());
    for (const StationId party : places.ids()) {
        stations[places[party] = order[places[party]]] = party;
    }
    while (placement.seats.size() < context.layout->seats()) {
        placement.seats.add(
            {stations[context.layout->host_of(id_at<AgentId>(placement.seats.size()))], 1});
    }
    return {std::move(ids), IdVector<AgentId, Briefing>(directory.members.size()),
            std::move(context)};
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

ObjectiveScale agreed_objective_scale(const Declarations& declarations, Relaxation relaxation) {
    CostSpread total;
    for (const Declaration& declaration : declarations) {
        total.add(declaration.costs);
    }
    return ObjectiveScale::of(total, agreed_objective(declarations), relaxation);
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

IdVector<StationId, frame::IdAssignment> assign_ids(const Declarations& declarations,
                                                    RunOptions run_options,
                                                    const ObjectiveScale& objective_scale,
                                                    const Goal& goal) {
    Directory directory(declarations);
    Placement placement{static_cast<std::uint32_t>(declarations.size()), {}};
    IdVector<StationId, MemberId> places(declarations.size());
    Plan plan = run_options.algorithm->shares_variables()
                    ? plan_replicas(directory, run_options, placement, places)
                    : plan_copies(directory, run_options, placement);
    plan.context.goal = goal;
    run_options.context = std::make_shared<const RunContext>(plan.context);
    for (const AgentId agent : directory.members.ids()) {
        frame::Role& role = directory.members[agent].role;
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

    frame::RunConfig config = config_for(run_options, std::move(contacts), std::move(placement));
    IdVector<StationId, frame::IdAssignment> id_assignments(declarations.size());
    for (const StationId party : declarations.ids()) {
        interruption_point(directory.members.size());
        config.station = party;
        id_assignments[party].config = config;
        id_assignments[party].objective_scale = objective_scale;
        id_assignments[party].member = places[party];
        for (const AgentId agent : directory.agents_of[party]) {
            id_assignments[party].roles.push_back(directory.members[agent].role);
        }
        for (const Mention& mention : declarations[party].variables) {
            id_assignments[party].deciders.add(plan.ranks[directory.owned.at(mention.name).agent]);
        }
    }
    return id_assignments;
}

} // namespace discsp
