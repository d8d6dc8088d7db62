#include "algorithms/solve/local/head_start.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace discsp {
namespace {

/// For each constraint of `before`, the same one in `after`. A change of domain changes a relation.
std::map<ConstraintId, ConstraintId> unchanged(const Problem& before, const Problem& after) {
    std::unordered_map<std::string_view, ConstraintId> by_name;
    for (const ConstraintId id : before.constraints.ids()) {
        by_name[before.constraints[id].name] = id;
    }
    const auto is_same = [&](VariableId old, VariableId now) {
        return before.variables[old].name == after.variables[now].name;
    };
    std::map<ConstraintId, ConstraintId> kept;
    for (const ConstraintId id : after.constraints.ids()) {
        const Constraint& now = after.constraints[id];
        if (const auto old = by_name.find(now.name);
            old != by_name.end() && before.constraints[old->second].relation == now.relation &&
            std::ranges::equal(before.constraints[old->second].scope, now.scope, is_same)) {
            kept[old->second] = id;
        }
    }
    return kept;
}

} // namespace

HeadStart head_start(const Problem& before, const Propagated& reached, const Problem& after) {
    const std::map<ConstraintId, ConstraintId> kept = unchanged(before, after);
    HeadStart start{Pruned(after.variables.size()), {}};
    for (const auto& [old, id] : kept) {
        if (reached.ending == Ending::quiescent) {
            start.settled.insert(id);
        }
    }
    std::unordered_map<std::string_view, VariableId> by_name;
    IdVector<VariableId, std::vector<ConstraintId>> constraints_on(after.variables.size());
    for (const VariableId id : after.variables.ids()) {
        by_name[after.variables[id].name] = id;
    }
    for (const ConstraintId id : after.constraints.ids()) {
        for (const VariableId variable : after.constraints[id].scope) {
            constraints_on[variable].push_back(id);
        }
    }

    std::vector<VariableId> grown;
    for (const VariableId old : reached.pruned.ids()) {
        const auto now = by_name.find(before.variables[old].name);
        if (now == by_name.end()) {
            continue;
        }
        for (const auto& [value, causes] : reached.pruned[old]) {
            if (causes.empty() ||
                !std::ranges::all_of(causes, [&](ConstraintId id) { return kept.contains(id); })) {
                grown.push_back(now->second);
                continue;
            }
            for (const ConstraintId cause : causes) {
                start.pruned[now->second][value].insert(kept.at(cause));
            }
        }
    }
    while (!grown.empty()) {
        const VariableId variable = grown.back();
        grown.pop_back();
        for (const ConstraintId id : std::exchange(constraints_on[variable], {})) {
            start.settled.erase(id);
            for (const VariableId other : after.constraints[id].scope) {
                const auto hangs_on_it = [&](const auto& entry) {
                    return entry.second.contains(id);
                };
                if (other != variable && std::erase_if(start.pruned[other], hangs_on_it) > 0) {
                    grown.push_back(other);
                }
            }
        }
    }
    return start;
}

} // namespace discsp
