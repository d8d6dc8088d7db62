#pragma once

#include "algorithms/solve/solve.hpp"
#include "apps/cli/command.hpp"
#include "apps/cli/json.hpp"

namespace discsp::cli {

Json metrics_json(const Metrics& metrics, double wall_seconds);

/// Prints the answer, as JSON or for people, and gives the exit code that goes with it.
ExitCode print_answer(const Problem& problem, const Answer& answer, double wall_seconds,
                      bool as_json);

/// For a command that is ended before its search could answer.
void print_no_answer(std::string_view runtime, std::uint64_t seed, Ending ending,
                     double wall_seconds, bool as_json);

} // namespace discsp::cli
