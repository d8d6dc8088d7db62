#pragma once

#include "problems/model/problem.hpp"

#include <vector>

namespace discsp {

struct Piece {
    std::vector<VariableId> scope;
    RelationPtr relation;
};

/// Narrower requirements that together mean the same as `constraint`: `all_different` as pairs,
/// `a < b < c` as its links, and `and` as its operands. A conflict then blames two agents, not
/// everyone in the constraint. Any other constraint is its own one piece.
std::vector<Piece> pieces_of(const Constraint& constraint, FormulaPool& pool);

} // namespace discsp
