#pragma once

#include "apps/cli/command.hpp"

#include <new>

/// Ending the process where no exception can be trusted to reach `main`.
namespace discsp::cli {

/// From any thread, without running destructors.
[[noreturn]] void exit_at_once(ExitCode code);

/// From now on, running out of memory, or an exception that nothing catches, is an error like any
/// other on whichever thread it happens, and never an abort.
void report_fatal_errors(bool as_json);

/// While it lives, a failed allocation throws instead. That is for work on one thread.
class ThrowingAllocations {
public:
    ThrowingAllocations() = default;
    ThrowingAllocations(const ThrowingAllocations&) = delete;
    ThrowingAllocations& operator=(const ThrowingAllocations&) = delete;
    ~ThrowingAllocations() { std::set_new_handler(earlier_); }

private:
    std::new_handler earlier_ = std::set_new_handler(nullptr);
};

} // namespace discsp::cli
