#include "apps/cli/shell_scripts.hpp"

#include <fmt/format.h>

namespace discsp::cli {
namespace {

constexpr std::string_view bash_driver = R"script(
_discsp() {
    # Bash cuts words at = and :, which flags, settings and addresses hold. They are joined again.
    local line=${COMP_LINE:0:COMP_POINT} typed=() at piece
    for ((at = 0; at <= COMP_CWORD; at++)); do
        piece=${COMP_WORDS[at]}
        if ((at == 0)) || [[ $line == [[:space:]]* ]]; then
            typed+=("")
            line=${line#"${line%%[![:space:]]*}"}
        fi
        ((at < COMP_CWORD)) || piece=$line
        typed[${#typed[@]} - 1]+=$piece
        line=${line#"$piece"}
    done
    COMPREPLY=()
    ((${#typed[@]} > 1)) || return 0

    local command=${typed[1]} current=${typed[${#typed[@]} - 1]} flag=${typed[${#typed[@]} - 2]}
    local words= paths= word
    if [[ $current == --*=* ]]; then
        flag=${current%%=*} current=${current#*=}
    fi
    if ((${#typed[@]} == 2)); then
        _discsp_offer commands
    elif [[ $flag == --* ]] && _discsp_offer "$command $flag"; then
        :
    elif [[ $current == -* ]]; then
        _discsp_offer "$command flags"
    else
        _discsp_offer "$command operands"
    fi

    # Only what follows the last cut is replaced.
    local kept=${current%"${2-}"}
    for word in $words; do
        [[ $word != "$current"* ]] || COMPREPLY+=("${word#"$kept"}")
    done
    if [[ ${#COMPREPLY[@]} == 1 && ${COMPREPLY[0]} == *[=:] ]]; then
        compopt -o nospace 2>/dev/null
    fi
    if [[ $paths ]]; then
        compopt -o filenames 2>/dev/null
        while IFS= read -r word; do
            COMPREPLY+=("${word#"$kept"}")
        done < <(compgen "$paths" -- "$kept${2-}")
    fi
    return 0
}

complete -F _discsp discsp
)script";

std::string bash_case(std::string_view command, std::string_view place,
                      const Candidates& candidates) {
    std::string actions;
    if (!candidates.words.empty()) {
        actions += fmt::format(" words='{}'", fmt::join(candidates.words, " "));
    }
    if (candidates.has_files || candidates.has_folders) {
        actions += candidates.has_files ? " paths=-f" : " paths=-d";
    }
    return fmt::format("    '{} {}'){} ;;\n", command, place, actions);
}

} // namespace

std::string bash_script(std::span<const Command> all) {
    std::string names;
    std::string cases;
    for (const Command& command : all) {
        names += fmt::format("{} ", command.name);
        Candidates flags;
        for (const Flag& flag : command.flags) {
            flags.words.push_back(fmt::format("--{}", flag.name));
            if (!flag.value.empty()) {
                cases += bash_case(command.name, flags.words.back(), Candidates::of(flag));
            }
        }
        cases += bash_case(command.name, "flags", flags) +
                 bash_case(command.name, "operands", Candidates::of(command));
    }
    return fmt::format(R"(# Written by 'discsp completion bash'.

# Sets its caller's words and paths. It fails for a flag that takes no value.
_discsp_offer() {{
    case $1 in
    commands) words='{}--help --version' ;;
{}    *) return 1 ;;
    esac
}}
{})",
                       names, cases, bash_driver);
}

} // namespace discsp::cli
