#include "algorithms/agent/run_context.hpp"

#include <algorithm>

namespace discsp {

Commons Commons::of(const IdVector<AgentId, AgentId>& owners) {
    Commons commons;
    IdVector<AgentId, std::optional<AgentId>> firsts(
        owners.empty() ? 0 : index_of(std::ranges::max(owners)) + 1);
    for (const AgentId agent : owners.ids()) {
        std::optional<AgentId>& first = firsts[owners[agent]];
        first = commons.hosts[commons.hosts.add(first.value_or(agent))];
    }
    return commons;
}

} // namespace discsp
