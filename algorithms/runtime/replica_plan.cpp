#include "algorithms/runtime/replica_plan.hpp"

#include "problems/support/interruption.hpp"
#include "problems/support/sorted.hpp"

#include <array>
#include <utility>

namespace discsp {
namespace {

using Holdings = IdVector<MemberId, std::vector<ConstraintId>>;

MemberId member_for(AgentId agent) {
    return id_at<MemberId>(index_of(agent));
}

/// Its members are the problem's agents, and hold nothing yet.
Agenda variables_of(const Problem& problem, const Network& network) {
    Agenda agenda;
    agenda.members.resize(
        std::max<std::size_t>(problem.agents.size(), network.agents.empty() ? 0 : 1));
    for (const VirtualAgent& agent : network.agents) {
        std::vector<MemberId> modifiers;
        if (agent.variable) {
            std::ranges::transform(problem.variables[*agent.variable].modifiers,
                                   std::back_inserter(modifiers), member_for);
        }
        agenda.variables.add({static_cast<std::uint32_t>(agent.domain->size()),
                              member_for(agent.owner), std::move(modifiers), agent.initial_value});
    }
    return agenda;
}

/// Gives out the constraints, and notes their variables in `agenda`. A cost must count once, so it
/// goes to the last who knows it.
Holdings hand_out(const Problem& problem, const Network& network,
                  const IdVector<MemberId, MemberId>& places, bool last_holds, Agenda& agenda) {
    Holdings holdings(agenda.members.size());
    std::ranges::fill(agenda.members, Agenda::Member());
    for (const ConstraintId id : network.constraints.ids()) {
        const SharedConstraint& constraint = network.constraints[id];
        std::vector<MemberId> holders;
        bool is_restricted = false;
        for (const AgentId variable : constraint.scope) {
            holders.push_back(agenda.variables[variable].owner);
            is_restricted = is_restricted || !agenda.variables[variable].modifiers.empty();
        }
        sort_and_drop_repeats(holders);
        interruption_point(holders.size() * constraint.scope.size());
        if (const std::optional<AgentId> holder = problem.constraints[constraint.origin].holder) {
            holders = {places[member_for(*holder)]};
        } else if (last_holds || constraint.stake.is_soft()) {
            holders = {holders.back()};
        }
        for (const MemberId holder : holders) {
            holdings[holder].push_back(id);
            Agenda::Member& member = agenda.members[holder];
            std::ranges::copy(constraint.scope, std::back_inserter(member.constrained));
            if (holders.size() == 1 || is_restricted) {
                std::ranges::copy(constraint.scope, std::back_inserter(member.alone));
            }
        }
    }
    for (Agenda::Member& member : agenda.members) {
        interruption_point(member.constrained.size());
        sort_and_drop_repeats(member.constrained);
        sort_and_drop_repeats(member.alone);
    }
    return holdings;
}

void enrol_speakers(const Forum& forum, const IdVector<MemberId, MemberId>& places,
                    IdVector<AgentId, VirtualAgent>& roster) {
    const VirtualAgent blank{AgentId{0}, std::nullopt, false, Domain::range("unit", 0, 0),
                             std::nullopt};
    roster.resize(forum.seats(), blank);
    for (const MemberId agent : places.ids()) {
        const std::vector<AgentId>& replicas = forum.delegations()[places[agent]].replicas;
        for (std::size_t at = 0; at < replicas.size(); ++at) {
            VirtualAgent& speaker = roster[replicas[at]];
            speaker.owner = id_at<AgentId>(index_of(agent));
            speaker.role = VirtualAgent::Role::speaker;
            speaker.replica = replicas.size() > 1 ? at + 1 : 0;
        }
    }
    if (!roster.empty()) {
        roster.back().role = VirtualAgent::Role::system_agent;
    }
}

} // namespace

IdVector<MemberId, MemberId> order_members(const Agenda& agenda, const Rules& rules) {
    std::vector<std::array<MemberId, 2>> links;
    for (const MemberId member : agenda.members.ids()) {
        for (const AgentId variable : agenda.members[member].constrained) {
            links.push_back({member, agenda.variables[variable].owner});
        }
    }
    SharingGraph graph(agenda.members.size());
    graph.connect(links, std::identity());
    IdVector<MemberId, MemberId> places;
    std::ranges::transform(rules.algorithm->rank(graph, rules.settings), std::back_inserter(places),
                           member_for);
    return places;
}

Commons convene(Agenda agenda, const Rules& rules) {
    const auto forum =
        std::make_shared<const Forum>(agenda, rules.algorithm->procedure(rules.settings));
    IdVector<AgentId, AgentId> owners(forum->seats());
    for (const AgentId seat : owners.ids()) {
        owners[seat] = id_at<AgentId>(index_of(forum->host_of(seat)));
    }
    Commons commons = Commons::of(owners);
    commons.agenda = std::move(agenda);
    commons.forum = forum;
    return commons;
}

std::vector<AgentSetup> equip(const Forum& forum, MemberId member, const Network& network,
                              std::span<const ConstraintId> constraints,
                              RelationCompiler& compiler) {
    const auto seat = [](AgentId id, std::uint32_t domain_size) {
        return AgentSetup{{{id}, domain_size, std::nullopt, {}}, {}};
    };
    const auto& [variables, replicas] = forum.delegations()[member];
    std::vector<AgentSetup> setups;
    AgentSetup speaker = seat(replicas.front(), 1);
    for (const AgentId variable : variables) {
        speaker.problem.agents.add(variable);
        if (forum.host_of(variable) == member) {
            setups.push_back(seat(variable, forum.agenda().variables[variable].domain_size));
        }
    }
    for (const ConstraintId id : constraints) {
        const SharedConstraint& shared = network.constraints[id];
        interruption_point(shared.scope.size());
        LocalConstraint::Scope scope;
        for (const AgentId variable : shared.scope) {
            scope.push_back(find_slot(speaker.problem.agents, variable).value());
        }
        speaker.problem.constraints.emplace_back(
            id, std::move(scope), compiler.compile(shared.relation, id), shared.stake);
    }
    for (const AgentId replica : replicas) {
        setups.emplace_back(speaker).problem.agents[own_slot] = replica;
    }
    if (member == forum.host_of(forum.system_agent())) {
        setups.push_back(seat(forum.system_agent(), 1));
    }
    return setups;
}

Run prepare_forum(const Problem& problem, const Network& network, Rules rules,
                  IdVector<AgentId, VirtualAgent>& roster) {
    Agenda agenda = variables_of(problem, network);
    IdVector<MemberId, MemberId> places;
    for (const MemberId member : agenda.members.ids()) {
        places.add(member);
    }
    hand_out(problem, network, places, false, agenda);
    places = order_members(agenda, rules);
    agenda = agenda.reordered(places);
    const bool last_holds = rules.algorithm->procedure(rules.settings).last_holds;
    const Holdings holdings = hand_out(problem, network, places, last_holds, agenda);
    rules.commons = std::make_shared<const Commons>(convene(std::move(agenda), rules));

    const Forum& forum = *rules.commons->forum;
    RelationCompiler compiler;
    IdVector<AgentId, AgentSetup> setups(forum.seats());
    for (const MemberId member : holdings.ids()) {
        interruption_point();
        for (AgentSetup& setup : equip(forum, member, network, holdings[member], compiler)) {
            const AgentId seat = setup.problem.self();
            setups[seat] = std::move(setup);
        }
    }
    roster = network.agents;
    enrol_speakers(forum, places, roster);
    return {std::move(rules), std::move(setups)};
}

} // namespace discsp
