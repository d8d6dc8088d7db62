#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace discsp {

/// How long a message takes, in constraint checks: any time from `least` to `most`.
struct Delay {
    std::uint64_t least;
    std::uint64_t most;
};

/// Reads `fixed:N` or `uniform:A..B`. Gives nothing for `cycle`. Throws `InputError`.
std::optional<Delay> parse_delay(std::string_view text);

} // namespace discsp
