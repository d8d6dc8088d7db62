#pragma once

#include "algorithms/agent/algorithm.hpp"

#include <span>
#include <string_view>

namespace discsp {

/// All that the registry holds, in its order.
std::span<const Algorithm> protocols();

/// Those that solve.
std::span<const Algorithm> algorithms();

/// The algorithm called `name`, which `auto` is not. Throws `InputError`.
const Algorithm& find_algorithm(std::string_view name);

/// The same among all protocols.
const Algorithm& find_protocol(std::string_view name);

} // namespace discsp
