#pragma once

#include "algorithms/protocols/tree/dpop/bucket.hpp"

namespace discsp {

/// Works out one table: for each combination of the separator's values that a context leaves open,
/// the least sum of a bucket over the agent's own values.
///
/// It goes slice by slice, and hands the table out in pieces as it goes. The axes that children
/// condition on come first, so that they change as seldom as can be.
class Elimination {
public:
    /// `place` and `bucket` must outlive it. Throws `ProtocolError` for a context that is not part
    /// of the separator, or that leaves the table past the limit.
    Elimination(const TreePlace& place, Bucket& bucket, const PartialAssignment& context);

    /// The next piece. Nothing if it has paused, or waits for a child.
    std::optional<dpop::Util> next_piece(Outbox<dpop::Messages>& out);

    [[nodiscard]] bool is_finished() const { return !has_slice_ && cells_.empty(); }

    /// For a table of one cell: try no more values once one weighs this little.
    void settle_for(Weight sufficient) { sufficient_ = sufficient; }

    /// For a table of one cell: the context, with the best value in `own_slot`.
    [[nodiscard]] SlotValues best_values() const;

private:
    void open_slice();
    /// Whether the slice is complete.
    bool fill_slice(Outbox<dpop::Messages>& out);
    dpop::Util cut_piece();

    const TreePlace& place_;
    Bucket& bucket_;
    SlotValues values_;
    /// What children are told the values of, in ascending order.
    std::vector<Slot> pinned_;
    /// The table's axes are those that tell slices apart, and then those within a slice.
    std::vector<Slot> slice_keys_;
    std::vector<Slot> slice_axes_;
    Numbers agents_;
    /// It is planned once the children's tables show their shapes.
    std::optional<Join> join_;

    /// Complete slices, of which `handed_out_` cells have left, and then any that is open.
    Numbers cells_;
    std::size_t handed_out_ = 0;
    bool has_slice_ = true;
    bool is_slice_open_ = false;
    Weight sufficient_ = 0;
    Value best_value_{0};
};

} // namespace discsp
