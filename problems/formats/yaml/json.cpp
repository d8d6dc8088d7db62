#include "problems/formats/yaml/json.hpp"

#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace discsp {
namespace {

constexpr std::string_view json_separators = "{}[],: \t\n";

/// The length of the string, comment, word or separator that `text` starts with.
std::size_t json_token_length(std::string_view text) {
    std::size_t end = 1;
    if (text.starts_with('"')) {
        while (end < text.size() && text[end] != '"') {
            end += text[end] == '\\' ? 2U : 1U;
        }
        ++end;
    } else if (text.starts_with("//")) {
        end = text.find('\n');
    } else if (text.starts_with("/*")) {
        end = std::min(text.find("*/", 2), text.size()) + 2;
    } else if (json_separators.find(text[0]) == std::string_view::npos) {
        end = text.find_first_of("{}[],: \t\n/", 1);
    }
    return std::min(end, text.size());
}

bool is_json_token(std::string_view token) {
    return token.starts_with('"') || json_separators.find(token[0]) != std::string_view::npos ||
           token == "true" || token == "false" || token == "null" || parse_number<double>(token);
}

} // namespace

std::optional<std::string> json_without_comments(std::string_view text) {
    std::string json;
    while (!text.empty()) {
        const std::string_view token = text.substr(0, json_token_length(text));
        text.remove_prefix(token.size());
        if (token.starts_with("//") || token.starts_with("/*")) {
            json.append(static_cast<std::size_t>(std::ranges::count(token, '\n')), '\n') += ' ';
        } else if (is_json_token(token)) {
            json += token;
        } else {
            return std::nullopt;
        }
    }
    return trimmed(json).starts_with('{') ? std::optional(std::move(json)) : std::nullopt;
}

std::string with_surrogates_joined(std::string_view json) {
    const auto unit_at = [&](std::size_t at) {
        unsigned unit = 0;
        if (at + 6 <= json.size() && json.substr(at, 2) == "\\u") {
            std::from_chars(json.data() + at + 2, json.data() + at + 6, unit, 16);
        }
        return unit;
    };
    std::string joined;
    for (std::size_t at = 0; at < json.size();) {
        if (unit_at(at) >> 10U == 0xd800 >> 10U && unit_at(at + 6) >> 10U == 0xdc00 >> 10U) {
            joined += fmt::format("\\U{:08x}", 0x10000 + ((unit_at(at) & 0x3ffU) << 10U |
                                                          (unit_at(at + 6) & 0x3ffU)));
            at += 12;
        } else {
            const std::size_t length = json[at] == '\\' ? 2 : 1;
            joined += json.substr(at, length);
            at += length;
        }
    }
    return joined;
}

} // namespace discsp
