#pragma once

#include "algorithms/runtime/run.hpp"
#include "apps/cli/command.hpp"

#include <memory>

namespace discsp::cli {

/// The flags that say where agents run.
std::vector<Flag> runtime_flags();

std::unique_ptr<Runtime> runtime_of(const Arguments& arguments);

} // namespace discsp::cli
