#pragma once

#include "problems/support/fields.hpp"
#include "problems/values/cost.hpp"

namespace discsp {

/// The positive number `digits` times ten to the `exponent`.
struct CostUnit {
    std::uint64_t digits = 1;
    std::int64_t exponent = 0;

    /// Past the decimals of any double.
    static constexpr std::int64_t furthest_exponent = 400;

    /// The magnitude of a cost that is not zero, as its file would write it: 0.1 * 3 gives 0.3.
    static CostUnit of(Cost cost);

    /// For costs that are not known one by one, and may have any decimals.
    static CostUnit finest();

    /// The largest unit of which both are multiples.
    [[nodiscard]] CostUnit in_common_with(CostUnit other) const;

    /// It may miss a multiple, but is far quicker than writing the cost out.
    [[nodiscard]] bool plainly_divides(Cost cost) const;

    [[nodiscard]] long double count_in(long double amount) const;
    [[nodiscard]] long double times(long double count) const;

    bool operator==(const CostUnit&) const = default;

    static constexpr std::tuple fields{field("digits", &CostUnit::digits),
                                       field("exponent", &CostUnit::exponent)};
};

} // namespace discsp
