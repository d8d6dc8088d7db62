#include "apps/cli/shell_scripts.hpp"

#include <fmt/format.h>

namespace discsp::cli {
namespace {

/// For the inside of single quotes, where `_arguments` reads brackets and colons.
std::string zsh_text(std::string_view text) {
    std::string safe;
    for (const char each : text) {
        if (each == '\'') {
            safe += R"('\')";
        } else if (std::string_view("[]:\\").find(each) != std::string_view::npos) {
            safe += '\\';
        }
        safe += each;
    }
    return safe;
}

std::string zsh_action(const Candidates& candidates) {
    if (!candidates.words.empty()) {
        return fmt::format("{{_discsp_words {}{}}}",
                           zsh_text(fmt::to_string(fmt::join(candidates.words, " "))),
                           candidates.has_files ? "; _files" : "");
    }
    if (candidates.has_folders) {
        return "_files -/";
    }
    return candidates.has_files ? "_files" : " ";
}

std::string zsh_case(const Command& command) {
    std::vector<std::string> specs;
    for (const Flag& flag : command.flags) {
        std::string& spec = specs.emplace_back(
            fmt::format("{}--{}{}[{}]", flag.is_repeatable ? "*" : "", flag.name,
                        flag.value.empty() ? "" : "=", zsh_text(one_line(flag.help))));
        if (!flag.value.empty()) {
            spec += fmt::format(":{}:{}", zsh_text(flag.value), zsh_action(Candidates::of(flag)));
        }
    }
    if (!command.operands.empty()) {
        specs.push_back(fmt::format("*:{}:{}", zsh_text(command.operands),
                                    zsh_action(Candidates::of(command))));
    }
    return fmt::format("    {})\n        _arguments -S \\\n            '{}' ;;\n", command.name,
                       fmt::join(specs, "' \\\n            '"));
}

} // namespace

std::string zsh_script(std::span<const Command> all) {
    std::string names;
    std::string cases;
    for (const Command& command : all) {
        names += fmt::format("            '{}:{}'\n", command.name, zsh_text(command.summary));
        cases += zsh_case(command);
    }
    return fmt::format(R"(#compdef discsp
# Written by 'discsp completion zsh'.

# A word that ends in = or : is only a beginning, so no space follows it.
_discsp_words() {{
    local before=$compstate[nmatches]
    compadd -- ${{@:#*[=:]}}
    compadd -S '' -- ${{(M)@:#*[=:]}}
    ((compstate[nmatches] > before))
}}

_discsp() {{
    if ((CURRENT == 2)); then
        local -a names=(
{}        )
        [[ $PREFIX != -* ]] || names=('--help:list the commands' '--version:print the version')
        _describe command names
        return
    fi
    shift words
    ((CURRENT--))
    case $words[1] in
{}    esac
}}

# The file may be loaded from fpath, or sourced.
if [[ $funcstack[1] == _discsp ]]; then
    _discsp "$@"
else
    compdef _discsp discsp
fi
)",
                       names, cases);
}

} // namespace discsp::cli
