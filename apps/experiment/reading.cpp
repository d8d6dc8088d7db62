#include "apps/experiment/reading.hpp"

#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace discsp::experiment {

std::vector<const YamlNode*> one_or_more(const YamlNode& node, std::string_view what) {
    if (node.is_scalar() || node.kind == YamlNode::Kind::map) {
        return {&node};
    }
    if (node.items.empty()) {
        throw InputError(node.location, fmt::format("{} is empty", what));
    }
    return node.items;
}

std::size_t choice_of(const YamlNode& node, std::string_view what,
                      const std::vector<std::string>& choices) {
    const std::string& text = node.as_text(what);
    const auto found = std::ranges::find(choices, text);
    if (found == choices.end()) {
        throw InputError(node.location, fmt::format("{} cannot be {}{}", what, in_quotes(text),
                                                    suggestion_or_choices(text, choices)));
    }
    return static_cast<std::size_t>(found - choices.begin());
}

void allow_keys(const YamlNode& node, std::string_view what, const std::vector<std::string>& keys) {
    for (const YamlNode::Entry& entry : node.as_map(what)) {
        choice_of(*entry.key, fmt::format("a key of {}", what), keys);
    }
}

double decimal_of(const YamlNode& node, std::string_view what) {
    const std::optional<double> number = parse_number<double>(node.as_text(what));
    if (!number || !std::isfinite(*number)) {
        throw InputError(node.location,
                         fmt::format("{} must be a number, not {}", what, in_quotes(node.text)));
    }
    return *number;
}

void check_size(std::size_t size, std::size_t most, const Location& location,
                std::string_view things) {
    if (size > most) {
        throw InputError(location, fmt::format("the experiment has more than {} {}", most, things));
    }
}

std::uint64_t positive(std::string_view text, const Location& location, std::string_view what) {
    auto number = parse_number<std::uint64_t>(trimmed(text));
    if (const double decimal = parse_number<double>(trimmed(text)).value_or(0);
        !number && decimal > 0 && decimal < 0x1p53 && decimal == std::trunc(decimal)) {
        number = static_cast<std::uint64_t>(decimal); // programs write 2.0 and 1e6
    }
    if (!number || *number == 0) {
        throw InputError(location, fmt::format("{} must be a whole number from 1, not {}", what,
                                               in_quotes(text)));
    }
    return *number;
}

std::vector<Combination> combinations(std::span<const YamlNode::Entry> entries) {
    std::vector<Combination> all(1);
    for (const YamlNode::Entry& entry : entries) {
        const std::string what = in_quotes(entry.key->text);
        const std::vector<const YamlNode*> values = one_or_more(*entry.value, what);
        check_size(all.size() * values.size(), most_cells, entry.key->location, "cells");
        std::vector<Combination> longer;
        for (const Combination& shorter : all) {
            for (const YamlNode* const value : values) {
                longer.emplace_back(shorter)[entry.key->text] = value->as_text(what);
            }
        }
        all = std::move(longer);
    }
    return all;
}

} // namespace discsp::experiment
