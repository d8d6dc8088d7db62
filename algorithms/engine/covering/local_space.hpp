#pragma once

#include "algorithms/core/product.hpp"
#include "algorithms/engine/covering/set_constraint.hpp"

#include <algorithm>

namespace discsp {

/// A nogood as one agent applies it: `condition` → ¬`parts`.
struct LocalNogood {
    struct Part {
        Slot slot;
        ValueSet values;
    };

    /// One on the cost variable comes first.
    std::vector<Part> parts;
    /// On variables that are not the agent's.
    Product condition;

    [[nodiscard]] bool meets(const Box& box) const {
        return std::ranges::all_of(
            parts, [&](const Part& part) { return part.values.meets(box[part.slot]); });
    }

    [[nodiscard]] bool subsumes(const LocalNogood& narrower) const {
        const auto is_wider = [&](const Part& part) {
            const auto same = std::ranges::find(narrower.parts, part.slot, &Part::slot);
            return same != narrower.parts.end() && part.values.includes(same->values);
        };
        return std::ranges::all_of(parts, is_wider) && condition.includes(narrower.condition);
    }
};

/// An agent's current solution space: the tuples of `domains` that meet the constraints and avoid
/// the nogoods. In each, the cost variable is the sum of the constraints' weights.
struct LocalSpace {
    Box domains;
    std::vector<SetConstraint*> constraints;
    std::vector<const LocalNogood*> nogoods;
};

} // namespace discsp
