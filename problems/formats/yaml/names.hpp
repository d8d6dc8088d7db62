#pragma once

#include "problems/formats/yaml/tree.hpp"
#include "problems/model/problem.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace discsp {

/// The named things of one kind that a set of files declares.
template <class Thing>
class Names {
public:
    explicit Names(std::string_view kind) : kind_(kind) {}

    /// Throws if the name is taken. `key` must outlive this table.
    void declare(const YamlNode& key, Thing thing) {
        const auto [entry, is_new] = known_.try_emplace(key.text, Declared{&key, std::move(thing)});
        if (!is_new) {
            throw InputError(key.location,
                             fmt::format("the {} {} is repeated; it was first at {}", kind_,
                                         in_quotes(key.text), entry->second.key->location.text()));
        }
    }

    [[nodiscard]] const Thing* find(std::string_view name) const {
        const auto found = known_.find(name);
        return found == known_.end() ? nullptr : &found->second.thing;
    }

    /// What `use` names, or an error that starts with `context`.
    [[nodiscard]] const Thing& resolve(const YamlNode& use, std::string_view context) const {
        const std::string& name = use.as_text(fmt::format("{}: the name of a {}", context, kind_));
        if (const Thing* const thing = find(name)) {
            return *thing;
        }
        throw InputError(use.location, fmt::format("{}: {}", context, unknown(name)));
    }

    /// "unknown domain 'x'", with a suggestion if one is close.
    [[nodiscard]] std::string unknown(std::string_view name) const {
        std::vector<std::string> names;
        names.reserve(known_.size());
        for (const auto& entry : known_) {
            names.emplace_back(entry.first);
        }
        std::ranges::sort(names);
        return fmt::format("unknown {} {}{}", kind_, in_quotes(name), suggestion(name, names));
    }

private:
    struct Declared {
        const YamlNode* key;
        Thing thing;
    };

    std::string_view kind_;
    std::unordered_map<std::string_view, Declared> known_;
};

/// A problem as far as it has been read, and what its names mean.
struct Declarations {
    Problem problem;
    Names<DomainPtr> domains{"domain"};
    Names<VariableId> variables{"variable"};
    Names<Literal> constants{"external variable"};
    Names<ConstraintId> constraints{"constraint"};
    std::unordered_map<std::string, AgentId> agents;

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
