#pragma once

#include "problems/local/cost_scale.hpp"
#include "problems/values/ids.hpp"

#include <cstdint>
#include <limits>
#include <memory>
#include <optional>

namespace discsp {

/// A cost as agents reckon it: whole, not negative, and to be minimised.
using Weight = std::uint64_t;

inline constexpr Weight infinite = std::numeric_limits<Weight>::max();

/// The sum, which stops at `infinite`.
constexpr Weight plus(Weight left, Weight right) {
    return left > infinite - right ? infinite : left + right;
}

/// Rounds `amount`, and keeps it from 0 to 2^63.
Weight nearest_weight(long double amount);

/// What rides on one constraint.
struct Weighting {
    /// What a forbidden tuple weighs.
    Weight if_broken = infinite;
    /// Any other tuple weighs the steps of its cost on this scale, less the `floor`, which are
    /// those of the least cost. It is null for a constraint without costs, and travels apart.
    std::shared_ptr<const CostScale> scale = nullptr;
    std::int64_t floor = 0;
    /// The same for all pieces of one constraint of the problem, and otherwise opaque. The equality
    /// of a copy with its original has none.
    std::optional<std::uint64_t> label = std::nullopt;
    /// Whether it is known to be arc consistent at the start.
    bool is_settled = false;
    /// Whether it may be cut into pieces. Only the reformulation asks.
    bool is_divisible = true;
    /// Whether another party has it too, and answers for it.
    bool is_duplicate = false;

    /// Whether a tuple can weigh something, and yet be allowed.
    [[nodiscard]] bool is_soft() const {
        return scale || (if_broken != 0 && if_broken != infinite);
    }

    [[nodiscard]] Weight weight_of(Cost cost) const;

    static constexpr std::tuple fields{
        field("if_broken", &Weighting::if_broken), field("floor", &Weighting::floor),
        field("label", &Weighting::label), field("is_settled", &Weighting::is_settled)};
};

using Weightings = IdVector<ConstraintId, Weighting>;

} // namespace discsp
