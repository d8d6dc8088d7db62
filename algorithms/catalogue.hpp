#pragma once

#include "algorithms/agent/algorithm.hpp"

#include <span>
#include <string_view>

namespace discsp {

/// The algorithms of the registry, in its order.
std::span<const Algorithm> algorithms();

/// The algorithm called `name`, or the one that `auto` picks. Throws `InputError`.
const Algorithm& find_algorithm(std::string_view name);

} // namespace discsp
