#include "algorithms/protocols/catalogue.hpp"
#include "apps/cli/command.hpp"
#include "apps/cli/problem_files.hpp"

#include <fmt/format.h>

namespace discsp::cli {
namespace {

/// Text that roff sets as it is, so that an example can be pasted into a shell.
std::string roff(std::string_view text) {
    static const std::map<char, std::string_view> special{
        {'\\', "\\e"}, {'-', "\\-"}, {'\'', "\\(aq"}, {'"', "\\(dq"}, {'`', "\\(ga"}};
    std::string safe = text.starts_with('.') ? "\\&" : "";
    for (const char each : text) {
        const auto found = special.find(each);
        safe += found != special.end() ? found->second : std::string_view(&each, 1);
    }
    return safe;
}

std::string roff_lines(std::string_view text, std::string_view between) {
    std::vector<std::string> lines;
    for (const std::string_view line : trimmed_lines(text)) {
        lines.push_back(roff(line) + '\n');
    }
    return fmt::to_string(fmt::join(lines, between));
}

std::string command_section(const Command& command) {
    std::string text = fmt::format(".SS \"discsp {}{}{}\"\n{}\n", command.name,
                                   command.operands.empty() ? "" : " ", roff(command.operands),
                                   roff(command.summary));
    for (const Flag& flag : command.flags) {
        text += fmt::format(".TP\n\\fB\\-\\-{}\\fR{}\n{}", roff(flag.name),
                            flag.value.empty() ? "" : " \\fI" + roff(flag.value) + "\\fR",
                            roff_lines(flag.help, ".br\n"));
    }
    return text + fmt::format(".PP\nExamples:\n.IP \"\" 2\n.EX\n{}.EE\n",
                              roff_lines(command.examples, ""));
}

std::string algorithm_entry(const Algorithm& algorithm) {
    std::string text =
        fmt::format(".TP\n.B {}\n{}\n", roff(algorithm.name), roff(algorithm.summary));
    if (algorithm.settings.empty()) {
        return text;
    }
    text += ".RS\n";
    for (const Setting& setting : algorithm.settings) {
        text += fmt::format(".TP 4\n\\fB{}\\fR={} (default {})\n{}\n", roff(setting.key),
                            roff(setting.choices_text()), roff(setting.default_text()),
                            roff(setting.help));
    }
    return text + ".RE\n";
}

std::string manual_page() {
    std::string text = R"(.TH DISCSP 1 "" "discsp )" DISCSP_VERSION R"(" "User Commands"
.nr HY 0
.nh
.ad l
.SH NAME
discsp \- solve constraint problems that are spread over agents
.SH SYNOPSIS
.B discsp
.I COMMAND
.RI [ ARGUMENTS ]
.br
.B discsp
.RI [ COMMAND ]
.B \-\-help
.br
.B discsp \-\-version
.SH DESCRIPTION
Agents that each hold some variables and constraints find a solution, or a proof that there is
none, by exchanging messages.
They run on threads, across hosts, or in a repeatable simulator.
.PP
A file named \fB\-\fR is standard input.
Warnings and progress go to standard error.
A file that a command writes appears only once it is whole.
.SH COMMANDS
)";
    for (const Command& command : commands()) {
        text += command_section(command);
    }
    text += R"(.SH ALGORITHMS
\fB\-\-algorithm\fR takes these names, and \fB\-\-set\fR the settings under each.
The default, \fBauto\fR, runs some of them in turn, chosen by the shape of the problem.
)";
    for (const Algorithm& algorithm : algorithms()) {
        text += algorithm_entry(algorithm);
    }
    text += ".SH \"EXIT STATUS\"\n";
    for (const auto& [code, meaning] :
         {std::pair(success, "An answer, which may be that there is no solution."),
          std::pair(failure, "A failure, or an assignment that \\fBcheck\\fR rejects."),
          std::pair(bad_input, "Bad input or usage."),
          std::pair(no_answer, "The run was stopped, or gave up, before it had an answer.")}) {
        text += fmt::format(".TP\n.B {}\n{}\n", static_cast<int>(code), meaning);
    }
    return text + ".SH \"SEE ALSO\"\nThe full manual and the examples are in\n"
                  ".I share/doc/discsp\nunder the prefix of the installation.\n";
}

} // namespace

Command manual_command() {
    return {"manual",
            "",
            "write the man page",
            {out_flag},
            "  discsp manual | man -l -\n",
            [](const Arguments& arguments) {
                arguments.refuse_operands();
                write_out(manual_page(), arguments);
                return success;
            }};
}

} // namespace discsp::cli
