#pragma once

#include "problems/formats/building/names.hpp"
#include "problems/formats/yaml/tree.hpp"
#include "problems/model/problem.hpp"

namespace discsp {

/// What `use` names, or an error that starts with `context`.
template <class Thing>
const Thing& resolve(const Names<Thing>& names, const YamlNode& use, std::string_view context) {
    const std::string& name =
        use.as_text(fmt::format("{}: the name of a {}", context, names.kind()));
    if (const Thing* const thing = names.find(name)) {
        return *thing;
    }
    throw InputError(use.location, fmt::format("{}: {}", context, names.unknown(name)));
}

/// A problem as far as it has been read, and what its names mean.
struct Declarations {
    Problem problem;
    Names<DomainPtr> domains{"domain"};
    Names<VariableId> variables{"variable"};
    Names<Literal> constants{"external variable"};
    Names<ConstraintId> constraints{"constraint"};
    std::unordered_map<std::string, AgentId> agents;
    /// Whether pyDCOP could read the files too, so that its meaning of them may be the intended
    /// one.
    bool is_pydcop_file = false;

    /// Agents need no declaration: naming one makes it.
    AgentId agent(const std::string& name) {
        const auto [entry, is_new] = agents.try_emplace(name, id_at<AgentId>(agents.size()));
        if (is_new) {
            problem.agents.add(name);
        }
        return entry->second;
    }
};

} // namespace discsp
