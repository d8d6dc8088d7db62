#pragma once

#include "algorithms/solve.hpp"

#include <string>

namespace discsp::cli {

/// One line of a `--trace` file: a message as JSON, in the problem's names and values.
std::string trace_line(const SentMessage& message, const Roster& roster, const Problem& problem);

} // namespace discsp::cli
