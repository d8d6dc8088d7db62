#include "algorithms/agent/run_context.hpp"

#include <algorithm>

namespace discsp {

RunContext RunContext::of(const IdVector<AgentId, AgentId>& owners) {
    RunContext context;
    IdVector<AgentId, std::optional<AgentId>> firsts(
        owners.empty() ? 0 : index_of(std::ranges::max(owners)) + 1);
    for (const AgentId agent : owners.ids()) {
        std::optional<AgentId>& first = firsts[owners[agent]];
        first = context.hosts[context.hosts.add(first.value_or(agent))];
    }
    return context;
}

} // namespace discsp
