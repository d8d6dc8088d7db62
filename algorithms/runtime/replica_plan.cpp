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
SharedVariables variables_of(const Problem& problem, const Network& network) {
    SharedVariables sharing;
    sharing.members.resize(
        std::max<std::size_t>(problem.agents.size(), network.agents.empty() ? 0 : 1));
    for (const VirtualAgent& agent : network.agents) {
        std::vector<MemberId> modifiers;
        if (agent.variable) {
            std::ranges::transform(problem.variables[*agent.variable].modifiers,
                                   std::back_inserter(modifiers), member_for);
        }
        sharing.variables.add({static_cast<std::uint32_t>(agent.domain->size()),
                               member_for(agent.owner), std::move(modifiers), agent.initial_value});
    }
    return sharing;
}

/// Gives out the constraints, and notes their variables in `sharing`. A cost must count once, so it
/// goes to the last who knows it.
Holdings hand_out(const Problem& problem, const Network& network,
                  const IdVector<MemberId, MemberId>& places, bool last_holds,
                  SharedVariables& sharing) {
    Holdings holdings(sharing.members.size());
    std::ranges::fill(sharing.members, SharedVariables::Member());
    for (const ConstraintId id : network.constraints.ids()) {
        const SharedConstraint& constraint = network.constraints[id];
        std::vector<MemberId> holders;
        bool is_restricted = false;
        for (const AgentId variable : constraint.scope) {
            holders.push_back(sharing.variables[variable].owner);
            is_restricted = is_restricted || !sharing.variables[variable].modifiers.empty();
        }
        sort_and_drop_repeats(holders);
        interruption_point(holders.size() * constraint.scope.size());
        if (const std::optional<AgentId> holder = problem.constraints[constraint.origin].holder) {
            holders = {places[member_for(*holder)]};
        } else if (last_holds || constraint.weighting.is_soft()) {
            holders = {holders.back()};
        }
        for (const MemberId holder : holders) {
            holdings[holder].push_back(id);
            SharedVariables::Member& member = sharing.members[holder];
            std::ranges::copy(constraint.scope, std::back_inserter(member.constrained));
            if (holders.size() == 1 || is_restricted) {
                std::ranges::copy(constraint.scope, std::back_inserter(member.alone));
            }
        }
    }
    for (SharedVariables::Member& member : sharing.members) {
        interruption_point(member.constrained.size());
        sort_and_drop_repeats(member.constrained);
        sort_and_drop_repeats(member.alone);
    }
    return holdings;
}

void enrol_replicas(const ReplicaLayout& layout, const IdVector<MemberId, MemberId>& places,
                    IdVector<AgentId, VirtualAgent>& roster) {
    const VirtualAgent blank{AgentId{0}, std::nullopt, false, Domain::range("unit", 0, 0),
                             std::nullopt};
    roster.resize(layout.seats(), blank);
    for (const MemberId agent : places.ids()) {
        const std::vector<AgentId>& replicas = layout.members()[places[agent]].replicas;
        for (std::size_t at = 0; at < replicas.size(); ++at) {
            VirtualAgent& replica = roster[replicas[at]];
            replica.owner = id_at<AgentId>(index_of(agent));
            replica.role = VirtualAgent::Role::replica;
            replica.replica = replicas.size() > 1 ? at + 1 : 0;
        }
    }
    if (!roster.empty()) {
        roster.back().role = VirtualAgent::Role::system_agent;
    }
}

} // namespace

IdVector<MemberId, MemberId> order_members(const SharedVariables& sharing,
                                           const RunOptions& run_options) {
    std::vector<std::array<MemberId, 2>> links;
    for (const MemberId member : sharing.members.ids()) {
        for (const AgentId variable : sharing.members[member].constrained) {
            links.push_back({member, sharing.variables[variable].owner});
        }
    }
    SharingGraph graph(sharing.members.size());
    graph.connect(links, std::identity());
    IdVector<MemberId, MemberId> places;
    std::ranges::transform(run_options.algorithm->rank(graph, run_options.settings),
                           std::back_inserter(places), member_for);
    return places;
}

RunContext context_for(SharedVariables sharing, const RunOptions& run_options) {
    const auto layout = std::make_shared<const ReplicaLayout>(
        sharing, run_options.algorithm->replication(run_options.settings));
    IdVector<AgentId, AgentId> owners(layout->seats());
    for (const AgentId seat : owners.ids()) {
        owners[seat] = id_at<AgentId>(index_of(layout->host_of(seat)));
    }
    RunContext context = RunContext::of(owners);
    context.sharing = std::move(sharing);
    context.layout = layout;
    return context;
}

std::vector<AgentSetup> setups_of(const ReplicaLayout& layout, MemberId member,
                                  const Network& network, std::span<const ConstraintId> constraints,
                                  RelationCompiler& compiler) {
    const auto seat = [](AgentId id, std::uint32_t domain_size) {
        return AgentSetup{{{id}, domain_size, std::nullopt, {}}, {}};
    };
    const auto& [variables, replicas] = layout.members()[member];
    std::vector<AgentSetup> setups;
    AgentSetup replica = seat(replicas.front(), 1);
    for (const AgentId variable : variables) {
        replica.problem.agents.add(variable);
        if (layout.host_of(variable) == member) {
            setups.push_back(seat(variable, layout.sharing().variables[variable].domain_size));
        }
    }
    for (const ConstraintId id : constraints) {
        const SharedConstraint& shared = network.constraints[id];
        interruption_point(shared.scope.size());
        LocalConstraint::Scope scope;
        for (const AgentId variable : shared.scope) {
            scope.push_back(find_slot(replica.problem.agents, variable).value());
        }
        replica.problem.constraints.emplace_back(
            id, std::move(scope), compiler.compile(shared.relation, id), shared.weighting);
    }
    for (const AgentId id : replicas) {
        setups.emplace_back(replica).problem.agents[own_slot] = id;
    }
    if (member == layout.host_of(layout.system_agent())) {
        setups.push_back(seat(layout.system_agent(), 1));
    }
    return setups;
}

Run prepare_replicas(const Problem& problem, const Network& network, RunOptions run_options,
                     IdVector<AgentId, VirtualAgent>& roster) {
    SharedVariables sharing = variables_of(problem, network);
    IdVector<MemberId, MemberId> places;
    for (const MemberId member : sharing.members.ids()) {
        places.add(member);
    }
    hand_out(problem, network, places, false, sharing);
    places = order_members(sharing, run_options);
    sharing = sharing.reordered(places);
    const bool last_holds = run_options.algorithm->replication(run_options.settings).last_holds;
    const Holdings holdings = hand_out(problem, network, places, last_holds, sharing);
    run_options.context =
        std::make_shared<const RunContext>(context_for(std::move(sharing), run_options));

    const ReplicaLayout& layout = *run_options.context->layout;
    RelationCompiler compiler;
    IdVector<AgentId, AgentSetup> setups(layout.seats());
    for (const MemberId member : holdings.ids()) {
        interruption_point();
        for (AgentSetup& setup : setups_of(layout, member, network, holdings[member], compiler)) {
            const AgentId seat = setup.problem.self();
            setups[seat] = std::move(setup);
        }
    }
    roster = network.agents;
    enrol_replicas(layout, places, roster);
    return {std::move(run_options), std::move(setups)};
}

} // namespace discsp
