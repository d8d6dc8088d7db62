#pragma once

#include "problems/expression/enclosure.hpp"
#include "problems/model/relation.hpp"

namespace discsp {

/// The costs of a relation that is a formula, without trying its tuples. The ends need not be
/// reached, but no cost lies beyond them.
std::optional<Enclosure> enclose_costs(const Relation& relation);

} // namespace discsp
