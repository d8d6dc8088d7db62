#pragma once

#include "problems/local/local_problem.hpp"

#include <span>
#include <vector>

/// What the encoders of all engines do with the small parts of a constraint.
namespace discsp {

class Turn;

/// Abandons an encoding that would be too large, or that the encoder does not know.
struct Unencodable {};

/// Throws `Unencodable` if the expression has no value for these arguments.
Operand value_of(const Expression& expression, std::span<const Operand> arguments = {});

/// What an expression on no other parameter gives for each value of this one. Throws `Unencodable`.
std::vector<Operand> tabulate(const Expression& expression, std::size_t parameter,
                              const Domain& domain);

/// The weight of each tuple, in the order of `next_tuple`. Throws `ConstraintFault` or `Stopped`.
std::vector<Weight> weights_of(const LocalConstraint& constraint, Turn& turn);

} // namespace discsp
