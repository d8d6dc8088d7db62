#pragma once

#include "algorithms/solve/solve.hpp"
#include "apps/cli/command.hpp"

namespace discsp::cli {

inline constexpr Flag threads_flag{"threads", "N",
                                   "scheduler threads (the default suits the problem)"};

/// The flags that choose an algorithm and limit its run.
std::vector<Flag> search_flags();

/// Reads and checks them. A time-out counts from `start`.
SolveOptions search_options(const Arguments& arguments, Clock::time_point start);

/// 0 if `--threads` is not given.
std::size_t threads_of(const Arguments& arguments);

} // namespace discsp::cli
