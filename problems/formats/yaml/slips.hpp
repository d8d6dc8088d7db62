#pragma once

#include "problems/model/relation.hpp"

#include <string>
#include <vector>

namespace discsp {

/// Uses of text in a formula that are valid, but hardly what its author meant: `day != 'Mnoday'`
/// always holds, and `'10:00'` is less than `'9:00'`. `domains` are those of its variables.
std::vector<std::string> slips_in(const Formula& formula, std::vector<DomainPtr> domains);

} // namespace discsp
