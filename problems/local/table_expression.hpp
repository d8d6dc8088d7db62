#pragma once

#include "problems/model/relation.hpp"

namespace discsp {

/// An expression whose value is the `amount_of` a table's cost, with a parameter for each of its
/// `domains`. It is nested elements, or for a sparse table a sum over the rows.
Expression table_expression(const Table& table, std::span<const DomainPtr> domains,
                            const std::function<std::int64_t(Cost)>& amount_of);

} // namespace discsp
