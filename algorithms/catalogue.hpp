#pragma once

#include "algorithms/agent/algorithm.hpp"

#include <span>
#include <string_view>

namespace discsp {

/// The algorithms of the registry, in its order.
std::span<const Algorithm> algorithms();

/// The algorithm called `name`, or the one that `auto` picks. Throws `InputError`.
const Algorithm& find_algorithm(std::string_view name);

/// The error for `subject`, which has costs that `algorithm` cannot take.
std::string costs_refused(std::string_view subject, const Algorithm& algorithm);

} // namespace discsp
