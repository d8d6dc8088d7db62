#pragma once

#include "apps/cli/command.hpp"
#include "problems/model/problem.hpp"

namespace discsp::cli {

inline constexpr Flag colors_flag{"colors", "K", "the number of colours for a DIMACS graph"};
inline constexpr Flag out_flag{"out", "FILE", "write here instead of to standard output"};

/// Reads the problem that the operands name, and prints any warnings.
Problem read_operands(const Arguments& arguments);

/// Writes `problem` as YAML to wherever `--out` says.
void write_out(const Problem& problem, const Arguments& arguments);

} // namespace discsp::cli
