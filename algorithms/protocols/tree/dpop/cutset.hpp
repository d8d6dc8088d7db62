#pragma once

#include "algorithms/core/message.hpp"
#include "algorithms/engine/slot_tuples.hpp"

/// How DPOP keeps within its memory: the root sets one limit on the cells of any table, and an
/// agent whose table would pass it conditions on part of its separator.
namespace discsp {

/// The cells that some tables would take together if none could have more than 1, 2, 4, ... cells.
/// The list stops where a higher limit makes no difference.
class CellDemand {
public:
    void add_table(std::uint64_t cells);

    /// Throws `ProtocolError` for a list of a length that `totals` never has.
    void add(const Numbers& other);

    [[nodiscard]] const Numbers& totals() const { return totals_; }

    /// The highest limit that keeps the total within `cells`. It is at least 1.
    [[nodiscard]] std::uint64_t limit_within(double cells) const;

    /// An offset into a table has 32 bits.
    static constexpr std::size_t most_bits = 32;

private:
    Numbers totals_{0};
};

/// The members of `separator` to condition on, so that a table over the rest has at most `limit`
/// cells. Each new one multiplies the work, so those that are cut below go first. Then come the
/// highest, which stay longest in the separators above. All lists are in ascending order.
std::vector<Slot> choose_cutset(std::span<const Slot> separator, std::span<const Slot> cut_below,
                                const SlotSizes& sizes, std::uint64_t limit);

} // namespace discsp
