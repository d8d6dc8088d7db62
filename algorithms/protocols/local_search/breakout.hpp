#pragma once

#include "algorithms/agent/agent.hpp"
#include "algorithms/core/sharing_graph.hpp"

#include <unordered_map>

/// What the breakout algorithms have in common.
namespace discsp {

/// Tells each agent how far its counter must climb before it covers the agent's component.
IdVector<AgentId, Briefing> bound_distances(const SharingGraph& graph);

/// The weight of each forbidden tuple, which starts at 1.
class TupleWeights {
public:
    using Key = std::uint64_t;

    /// Should two tuples ever get one key, they only share a weight.
    static Key key_of(const LocalConstraint& constraint, const SlotValues& values) {
        Key key = index_of(constraint.id());
        for (const Slot slot : constraint.scope()) {
            key = (key + 1) * 0x9e3779b97f4a7c15U + index_of(values[slot]);
        }
        return key;
    }

    [[nodiscard]] std::uint64_t of(Key tuple) const {
        const auto extra = extras_.find(tuple);
        return 1 + (extra == extras_.end() ? 0 : extra->second);
    }

    void raise(Key tuple) { ++extras_[tuple]; }

private:
    std::unordered_map<Key, std::uint64_t> extras_;
};

} // namespace discsp
