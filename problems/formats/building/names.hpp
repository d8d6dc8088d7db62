#pragma once

#include "problems/support/errors.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace discsp {

/// The named things of one kind that a file declares. They stay in place as more are declared.
template <class Thing>
class Names {
public:
    explicit Names(std::string_view kind) : kind_(kind) {}

    /// Throws if the name is taken.
    void declare(const std::string& name, const Location& where, Thing thing) {
        const auto [entry, is_new] = known_.try_emplace(name, Declared{where, std::move(thing)});
        if (!is_new) {
            throw InputError(where, fmt::format("the {} {} is repeated; it was first at {}", kind_,
                                                in_quotes(name), entry->second.where.text()));
        }
    }

    [[nodiscard]] const Thing* find(std::string_view name) const {
        const auto found = known_.find(std::string(name));
        return found == known_.end() ? nullptr : &found->second.thing;
    }

    /// Throws an `InputError` for the caller to locate.
    [[nodiscard]] const Thing& at(std::string_view name) const {
        if (const Thing* const thing = find(name)) {
            return *thing;
        }
        throw InputError(unknown(name));
    }

    [[nodiscard]] std::string_view kind() const { return kind_; }

    /// "unknown domain 'x'", with a suggestion if one is close.
    [[nodiscard]] std::string unknown(std::string_view name) const {
        std::vector<std::string> names;
        names.reserve(known_.size());
        for (const auto& entry : known_) {
            names.push_back(entry.first);
        }
        std::ranges::sort(names);
        return fmt::format("unknown {} {}{}", kind_, in_quotes(name), suggestion(name, names));
    }

private:
    struct Declared {
        Location where;
        Thing thing;
    };

    std::string_view kind_;
    std::unordered_map<std::string, Declared> known_;
};

} // namespace discsp
