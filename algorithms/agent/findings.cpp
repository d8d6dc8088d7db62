#include "algorithms/agent/findings.hpp"

#include <utility>

namespace discsp {

void Findings::add(Findings other) {
    const auto merit = [](const Incumbent& each) {
        return std::pair(infinite - each.weight, each.assignments.size());
    };
    if (other.incumbent && (!incumbent || merit(*other.incumbent) > merit(*incumbent))) {
        incumbent = std::move(other.incumbent);
    }
    const auto rank = [](const Core& each) {
        return std::pair(each.labels.size(), !each.is_minimal);
    };
    if (other.core && (!core || rank(*other.core) < rank(*core))) {
        core = std::move(other.core);
    }
    removed.insert(removed.end(), other.removed.begin(), other.removed.end());
    for (const auto& [weight, values] : other.latest) {
        latest[weight].insert(latest[weight].end(), values.begin(), values.end());
    }
    while (latest.size() > 2) {
        latest.erase(std::prev(latest.end()));
    }
}

} // namespace discsp
