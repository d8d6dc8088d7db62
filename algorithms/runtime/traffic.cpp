#include "algorithms/runtime/traffic.hpp"

#include <utility>

namespace discsp {

void Traffic::add(Traffic other) {
    if (other.by_agent.size() + other.stages.size() > by_agent.size() + stages.size()) {
        std::swap(*this, other);
    }
    for (const auto& [type, count] : other.by_type) {
        by_type[type] += count;
    }
    for (const auto& [agent, load] : other.by_agent) {
        by_agent[agent].add(load);
    }
    for (const auto& [node, load] : other.by_node) {
        by_node[node].add(load);
    }
    stages.insert(stages.end(), other.stages.begin(), other.stages.end());
}

Load Traffic::total() const {
    Load sum;
    for (const auto& [agent, load] : by_agent) {
        sum.add(load);
    }
    return sum;
}

} // namespace discsp
