#pragma once

#include "algorithms/agent/replicas/replica_layout.hpp"
#include "algorithms/runtime/run.hpp"
#include "problems/local/network.hpp"

/// What the broker does before a search over shared variables.
namespace discsp {

/// The place of each member of `sharing` in the order that the algorithm asks for.
IdVector<MemberId, MemberId> order_members(const SharedVariables& sharing,
                                           const RunOptions& run_options);

/// What all agents are told. `sharing` must be in order.
RunContext context_for(SharedVariables sharing, const RunOptions& run_options);

/// The setups of the seats at a member's station. It holds `constraints` of `network`, whose scopes
/// are in the layout's ids, and among the member's variables.
std::vector<AgentSetup> setups_of(const ReplicaLayout& layout, MemberId member,
                                  const Network& network, std::span<const ConstraintId> constraints,
                                  RelationCompiler& compiler);

/// All of that for a whole problem. `network` has no copies. `roster` is told who sits where.
Run prepare_replicas(const Problem& problem, const Network& network, RunOptions run_options,
                     IdVector<AgentId, VirtualAgent>& roster);

} // namespace discsp
