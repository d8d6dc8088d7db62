#pragma once

#include "algorithms/agent/replicas/replica_layout.hpp"
#include "algorithms/protocols/mas/mas_options.hpp"
#include "algorithms/protocols/mas/signed_order.hpp"

#include <map>

namespace discsp::mas {

/// How a replica rearranges the agents after it. It may do so only when a nogood has made it change
/// its proposal, so each order gives way to finitely many more, and the search stays complete.
///
/// - `weak_commitment` moves the agent that met the dead end up as far as this one may put it.
/// - `conflicts` sorts the agents by how many of this one's proposals they have refused.
class Reordering {
public:
    /// `layout` must outlive it.
    Reordering(AgentId self, const ReplicaLayout& layout, MasOptions::Reordering heuristic)
        : self_(self), layout_(layout), heuristic_(heuristic) {}

    /// A valid nogood came from `sender`.
    void note_nogood(AgentId sender);

    /// The agents in a new order, if there has been a nogood since the last call and it changes
    /// anything.
    std::optional<Numbers> rearrange(const SignedOrder& order);

private:
    AgentId self_;
    const ReplicaLayout& layout_;
    MasOptions::Reordering heuristic_;
    std::map<AgentId, std::uint64_t> claims_;
    bool is_due_ = false;
};

} // namespace discsp::mas
