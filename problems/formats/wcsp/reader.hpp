#pragma once

#include "problems/formats/input/source.hpp"
#include "problems/model/problem.hpp"

namespace discsp {

/// Reads toulbar2's format for weighted problems.
Problem read_wcsp(const Source& source, const Warn& warn);

} // namespace discsp
