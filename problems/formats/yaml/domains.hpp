#pragma once

#include "problems/formats/yaml/tree.hpp"
#include "problems/values/domain.hpp"

namespace discsp {

/// Reads one entry under `domains`.
DomainPtr read_yaml_domain(const YamlNode::Entry& entry, bool is_pydcop_file, const Warn& warn);

/// The value that a table or an `initial_value` calls `word`, which may be `1e3` for 1000.
std::optional<Value> find_value(const Domain& domain, std::string_view word);

/// An external variable's `initial_value`. Its domain tells whether `'1'` is a number or `1` text.
Literal constant_in(const Domain& domain, const YamlNode& value, const Warn& warn);

} // namespace discsp
