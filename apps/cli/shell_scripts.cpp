#include "apps/cli/shell_scripts.hpp"

#include <fmt/format.h>

namespace discsp::cli {

Candidates Candidates::of(const Flag& flag) {
    Candidates candidates{{}, flag.value == "FILE", flag.value == "DIR"};
    if (flag.offer != nullptr) {
        candidates.words = flag.offer();
    } else if (flag.value.find('|') != std::string_view::npos) {
        for (std::string_view rest = flag.value; !rest.empty();) {
            candidates.words.emplace_back(take_until(rest, '|'));
        }
    }
    return candidates;
}

Candidates Candidates::of(const Command& command) {
    const auto mentions = [&](std::string_view part) {
        return command.operands.find(part) != std::string_view::npos;
    };
    return {command.offer != nullptr ? command.offer() : std::vector<std::string>(),
            mentions("FILE") || mentions(".yaml")};
}

std::string one_line(std::string_view help) {
    return fmt::to_string(fmt::join(trimmed_lines(help), "; "));
}

} // namespace discsp::cli
