#pragma once

#include "apps/cli/command.hpp"

#include <span>
#include <string>
#include <vector>

/// Scripts that complete the commands. They hold all their words, and never run the program.
namespace discsp::cli {

/// What may stand as a flag's value, or as an operand. No word needs quoting in a shell, and one
/// that ends in `=` or `:` is only a beginning.
struct Candidates {
    std::vector<std::string> words;
    bool has_files = false;
    bool has_folders = false;

    static Candidates of(const Flag& flag);
    static Candidates of(const Command& command);
};

/// A flag's help on one line.
std::string one_line(std::string_view help);

std::string bash_script(std::span<const Command> all);
std::string zsh_script(std::span<const Command> all);
std::string fish_script(std::span<const Command> all);

} // namespace discsp::cli
