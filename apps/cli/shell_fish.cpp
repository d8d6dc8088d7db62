#include "apps/cli/shell_scripts.hpp"

#include <fmt/format.h>

namespace discsp::cli {
namespace {

std::string fish_quoted(std::string_view text) {
    std::string safe = "'";
    for (const char each : text) {
        if (each == '\'' || each == '\\') {
            safe += '\\';
        }
        safe += each;
    }
    return safe + '\'';
}

std::string fish_offer(const Candidates& candidates) {
    std::string options = candidates.has_files ? " -F" : " -f";
    if (candidates.has_folders) {
        options += " -a '(__fish_complete_directories)'";
    } else if (!candidates.words.empty()) {
        options += fmt::format(" -a '{}'", fmt::join(candidates.words, " "));
    }
    return options;
}

} // namespace

std::string fish_script(std::span<const Command> all) {
    std::string script = R"(# Written by 'discsp completion fish'.

# Only the first word is the command: a file may have the name of another.
function __discsp_command_is
    set -l typed (commandline -opc)
    test "$typed[2]" = "$argv[1]"
end

complete -c discsp -n __discsp_command_is -f -l help -d 'list the commands'
complete -c discsp -n __discsp_command_is -f -l version -d 'print the version'
)";
    for (const Command& command : all) {
        script += fmt::format("\ncomplete -c discsp -n __discsp_command_is -f -a {} -d {}\n",
                              command.name, fish_quoted(command.summary));
        const std::string start =
            fmt::format("complete -c discsp -n '__discsp_command_is {}'", command.name);
        // Forcing files for operands would force them on every flag's value too.
        const Candidates operands = Candidates::of(command);
        if (!operands.has_files || !operands.words.empty()) {
            script += fmt::format("{}{} -a '{}'\n", start, operands.has_files ? "" : " -f",
                                  fmt::join(operands.words, " "));
        }
        for (const Flag& flag : command.flags) {
            script +=
                fmt::format("{} -l {}{} -d {}\n", start, flag.name,
                            flag.value.empty() ? "" : " -r" + fish_offer(Candidates::of(flag)),
                            fish_quoted(one_line(flag.help)));
        }
    }
    return script;
}

} // namespace discsp::cli
