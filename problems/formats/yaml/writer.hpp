#pragma once

#include "problems/model/problem.hpp"

#include <string>

namespace discsp {

/// A file that reads back as the same problem, one line to each domain, variable and constraint.
std::string write_yaml(const Problem& problem);

} // namespace discsp
