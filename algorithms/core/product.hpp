#pragma once

#include "algorithms/core/range_set.hpp"

namespace discsp {

/// Some values of one variable. An agent's cost variable has the agent's own id.
struct Factor {
    AgentId variable;
    ValueSet values;

    bool operator==(const Factor&) const = default;

    static constexpr std::tuple fields{field("variable", &Factor::variable),
                                       field("values", &Factor::values)};
};

/// A Cartesian product of sets, in ascending order of variable. Any other variable is free.
struct Product : std::vector<Factor> {
    /// Null if the variable is free.
    [[nodiscard]] const ValueSet* find(AgentId variable) const;

    /// Both intersect, and give false if no tuple is left.
    bool narrow(AgentId variable, const ValueSet& values);
    bool narrow(const Product& other);

    [[nodiscard]] bool meets(const Product& other) const;
    [[nodiscard]] bool includes(const Product& part) const;
};

} // namespace discsp
