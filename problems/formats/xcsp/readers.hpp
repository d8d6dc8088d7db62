#pragma once

#include "problems/formats/input/source.hpp"
#include "problems/model/problem.hpp"

namespace discsp {

/// XCSP 2.1 in its abridged notation, with what FRODO and DisChoco add.
Problem read_xcsp2(const Source& source, const Warn& warn);

Problem read_xcsp3(const Source& source, const Warn& warn);

} // namespace discsp
