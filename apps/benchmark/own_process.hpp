#pragma once

#include "apps/benchmark/trials.hpp"

#include <sys/types.h>

namespace discsp::benchmark {

/// Runs `trial` in a copy of this process, which must have no other thread, and throws if it did.
/// A peak of memory never falls, and a used heap is slower than a new one.
Reading in_own_process(const Trial& trial);

/// The memory of a running process: now, and at its most so far.
double resident_bytes(pid_t process);
double peak_bytes(pid_t process);

} // namespace discsp::benchmark
