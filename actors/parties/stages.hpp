#pragma once

#include "actors/parties/directory.hpp"
#include "algorithms/solve/backend/solve_options.hpp"

#include <optional>
#include <string>

namespace discsp {

/// The searches of a private run.
struct Stages {
    RunOptions first;
    /// If the first leaves the matter open, this one must beat its solution or prove it best.
    std::optional<RunOptions> second;
    /// What `auto` chose and why. Empty if an algorithm was named.
    std::string choice;
};

/// Throws `InputError` if the options do not suit a private run with these costs.
Stages stages_for(const Declarations& declarations, const ObjectiveScale& objective_scale,
                  const SolveOptions& search);

} // namespace discsp
