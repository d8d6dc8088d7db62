#pragma once

#include "algorithms/engine/linear/simplex.hpp"

namespace discsp::linear {

struct SearchLimits {
    int nodes;
    /// Only a solution that costs less is wanted.
    double cutoff = unbounded;
    /// It varies the choice among equal solutions.
    int seed = 1;
    /// Cuts find solutions sooner, but now and then COIN-OR's cut an optimum off. So with them the
    /// bound is only that of the relaxation.
    bool uses_cuts = false;
};

/// Has CBC solve a mixed integer program, with `columns` in place of the model's own and without
/// its constant cost. Throws `Stopped`.
Result branch_and_cut(const Model& model, std::vector<Model::Column> columns, SearchLimits limits,
                      Turn& turn);

} // namespace discsp::linear
