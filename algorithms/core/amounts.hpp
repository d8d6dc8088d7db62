#pragma once

#include "problems/support/fields.hpp"
#include "problems/values/ids.hpp"

#include <vector>

namespace discsp {

/// In place of a value: the amount is for each step from the first value of the domain.
inline constexpr Value each_step = no_value;

/// No decimal in a message is larger, so that sums of products of them stay finite.
inline constexpr double largest_amount = 1e60;

/// A price on one value of a variable, a coefficient of it, or the share of a plan that takes it.
template <Id Variable>
struct AmountOn {
    Variable variable;
    Value value;
    double amount;

    /// What it comes to if the variable has the value `taken`.
    [[nodiscard]] double at(Value taken) const {
        return value == each_step ? amount * static_cast<double>(index_of(taken))
               : value == taken   ? amount
                                  : 0;
    }

    static constexpr std::tuple fields{field("variable", &AmountOn::variable),
                                       field("value", &AmountOn::value),
                                       field("amount", &AmountOn::amount)};
};

using Amounts = std::vector<AmountOn<AgentId>>;

} // namespace discsp
