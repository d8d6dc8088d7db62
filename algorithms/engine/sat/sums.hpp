#pragma once

#include "algorithms/engine/sat/integer.hpp"

/// Arithmetic on encoded numbers. Each function may throw `Unencodable`.
namespace discsp::sat {

using Integers = std::vector<Integer>;

/// No number in an encoding is larger, so that sums of them cannot overflow.
inline constexpr std::int64_t largest_number = std::int64_t{1} << 40U;

Integer scaled(const Integer& number, std::int64_t factor);

/// A literal that implies that the sum is at most `bound`.
Lit sum_at_most(Cnf& cnf, const Integers& terms, std::int64_t bound);

Integer sum_of(Cnf& cnf, Integers terms);

/// Of at least one.
Integer greatest_of(Cnf& cnf, const Integers& numbers);

/// The item whose place is the rank of `index`.
Integer item_at(Cnf& cnf, const Integers& items, const Integer& index);

} // namespace discsp::sat
