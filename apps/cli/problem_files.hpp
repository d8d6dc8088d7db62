#pragma once

#include "apps/cli/command.hpp"
#include "problems/model/problem.hpp"

namespace discsp::cli {

inline constexpr Flag colors_flag{"colors", "K", "the number of colours for a DIMACS graph"};
inline constexpr Flag out_flag{"out", "FILE", "write here instead of to standard output"};

/// Reads a problem as the flags say, and prints any warnings.
Problem read_files(std::span<const std::string> paths, const Arguments& arguments);

inline Problem read_operands(const Arguments& arguments) {
    return read_files(arguments.operands(), arguments);
}

/// Writes `problem` as YAML to wherever `--out` says.
void write_out(const Problem& problem, const Arguments& arguments);

} // namespace discsp::cli
