#pragma once

#include "algorithms/agent/replicas/replica_layout.hpp"
#include "algorithms/runtime/run.hpp"
#include "problems/local/network.hpp"

/// What the broker does before a search over shared variables.
namespace discsp {

/// The place of each member of `agenda` in the order that the algorithm asks for.
IdVector<MemberId, MemberId> order_members(const Agenda& agenda, const Rules& rules);

/// What all agents are told. `agenda` must be in order.
Commons convene(Agenda agenda, const Rules& rules);

/// The setups of the seats at a member's station. It holds `constraints` of `network`, whose scopes
/// are in the forum's ids, and among the member's variables.
std::vector<AgentSetup> equip(const Forum& forum, MemberId member, const Network& network,
                              std::span<const ConstraintId> constraints,
                              RelationCompiler& compiler);

/// All of that for a whole problem. `network` has no copies. `roster` is told who sits where.
Run prepare_forum(const Problem& problem, const Network& network, Rules rules,
                  IdVector<AgentId, VirtualAgent>& roster);

} // namespace discsp
