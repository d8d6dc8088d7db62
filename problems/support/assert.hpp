#pragma once

#include <stdexcept>
#include <string>

namespace discsp {

#ifdef NDEBUG
inline constexpr bool checks_assertions = false;
#else
inline constexpr bool checks_assertions = true;
#endif

/// It throws, and does not abort, so that a failing test can print the command that replays it.
[[noreturn]] inline void fail_assertion(const char* condition, const char* file, int line) {
    throw std::logic_error(std::string(file) + ":" + std::to_string(line) +
                           ": not true: " + condition);
}

} // namespace discsp

/// States an invariant: something that no input, and no peer, can make false. It is always
/// compiled, and evaluated in every build but a release one. Its condition must have no effects.
#define DISCSP_ASSERT(...)                                                                         \
    (!::discsp::checks_assertions || (__VA_ARGS__)                                                 \
         ? void()                                                                                  \
         : ::discsp::fail_assertion(#__VA_ARGS__, __FILE__, __LINE__))
