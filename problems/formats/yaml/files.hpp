#pragma once

#include "problems/formats/yaml/tree.hpp"

#include <list>

namespace discsp {

/// The keys at the top of a problem file.
const std::vector<std::string>& problem_keys();

/// A tree for each file, none of them empty. Files that cannot stand alone share a tree for their
/// joined text, which is how pyDCOP reads several files.
std::list<YamlTree> parse_problem_files(std::span<const Source> sources);

} // namespace discsp
