#pragma once

#include "problems/formats/yaml/tree.hpp"

#include <string_view>

/// pyDCOP reads its files with PyYAML, which types unquoted words by the rules of YAML 1.1.
namespace discsp {

/// What an unquoted word is to PyYAML: `no` is false, `010` is 8, `1_000` is 1000, `1:30` is 90.
Literal pyyaml_literal(std::string_view word);

/// Warns if the value in `node` is not what its author may take it for: if it is text that looks
/// like a number, or if `is_pydcop_file` and pyDCOP reads it otherwise.
void warn_of_spelling(const YamlNode& node, bool is_pydcop_file, const Warn& warn);

} // namespace discsp
