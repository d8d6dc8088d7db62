#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace discsp {

/// Who decides when an agent's actor runs.
enum class Scheduling : std::uint8_t {
    rounds, ///< a station's round scheduler
    free,   ///< CAF's own scheduler
};

/// What `--scheduling` calls them, in the same order.
inline constexpr auto scheduling_names = std::to_array<std::string_view>({"rounds", "free"});

/// Throws `InputError` for any other name.
Scheduling scheduling_named(std::string_view name);

} // namespace discsp
