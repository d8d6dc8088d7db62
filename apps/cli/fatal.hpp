#pragma once

#include "apps/cli/command.hpp"

/// Ending the process where no exception can be trusted to reach `main`.
namespace discsp::cli {

/// From any thread, without running destructors.
[[noreturn]] void exit_at_once(ExitCode code);

/// From now on, running out of memory, or an exception that nothing catches, is an error like any
/// other on whichever thread it happens, and never an abort.
void report_fatal_errors(bool as_json);

} // namespace discsp::cli
