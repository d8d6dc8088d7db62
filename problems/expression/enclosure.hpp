#pragma once

#include "problems/expression/interval.hpp"

#include <optional>
#include <span>

namespace discsp {

struct Enclosure {
    Interval values;
    /// Whether the expression always has a finite value, and narrower arguments give a narrower
    /// interval. It is not set if it has text, a division or a power, for example.
    bool is_smooth = true;
};

/// An interval that holds whatever value the expression has, for all arguments in theirs. Nothing
/// if it might overflow, as when a decimal divisor can near zero.
std::optional<Enclosure> enclose(const Expression& expression, std::span<const Interval> arguments);

} // namespace discsp
