#include "tests/support/large_problems.hpp"

#include <fmt/core.h>

namespace discsp::test {

std::string repeated(std::size_t count, const std::string& pattern, const std::string& between) {
    std::string text;
    for (std::size_t at = 0; at < count; ++at) {
        text += (at > 0 ? between : "") + fmt::format(fmt::runtime(pattern), at, at + 1);
    }
    return text;
}

std::string numbered_variables(std::size_t count, const std::string& values, std::size_t agents) {
    std::string text =
        "domains:\n  d: {values: [" + values + "]}\n  k: {values: [0 .. 999]}\nvariables:\n";
    for (std::size_t at = 0; at < count; ++at) {
        text += fmt::format("  x{}: {{domain: d, agent: a{}}}\n", at, at * agents / count);
    }
    return text + "constraints:\n";
}

} // namespace discsp::test
