#pragma once

#include "problems/formats/yaml/tree.hpp"
#include "problems/model/domain.hpp"

namespace discsp {

/// Reads one entry under `domains`.
DomainPtr read_yaml_domain(const YamlNode::Entry& entry, const Warn& warn);

} // namespace discsp
