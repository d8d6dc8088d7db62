#include "algorithms/protocols/tree/dpop/elimination.hpp"

#include <algorithm>
#include <utility>

namespace discsp {

Elimination::Elimination(const TreePlace& place, Bucket& bucket, const PartialAssignment& context)
    : place_(place), bucket_(bucket), values_(place.sizes().size()) {
    const SlotSizes& sizes = place.sizes();
    for (const auto& [agent, value] : context) {
        const Slot slot = place.slot(index_of(agent));
        if (slot <= (pinned_.empty() ? own_slot : pinned_.back()) ||
            index_of(value) >= sizes[slot]) {
            throw ProtocolError("a context does not fit its separator");
        }
        values_[pinned_.emplace_back(slot)] = value;
    }
    for (const Slot slot : place.separator()) {
        if (!std::ranges::binary_search(pinned_, slot)) {
            (std::ranges::binary_search(bucket.needed(), slot) ? slice_keys_ : slice_axes_)
                .push_back(slot);
        }
    }
    pinned_.insert(pinned_.end(), slice_keys_.begin(), slice_keys_.end());
    // From the lowest up: the parent, who holds its own value fixed, then reads adjacent cells.
    std::ranges::reverse(slice_axes_);
    if (std::ranges::binary_search(bucket.needed(), own_slot)) {
        pinned_.push_back(own_slot); // smaller slices would each ask the children all over again
    } else {
        while (slice_axes_.size() > 1 && count_cells(slice_axes_, sizes) > dpop::piece_cells) {
            slice_keys_.push_back(slice_axes_.front());
            slice_axes_.erase(slice_axes_.begin());
        }
    }
    std::ranges::sort(pinned_);

    std::vector<Slot> axes = slice_keys_;
    axes.insert(axes.end(), slice_axes_.begin(), slice_axes_.end());
    if (count_cells(axes, sizes) > bucket.limit()) {
        throw ProtocolError("a context leaves a table past the limit");
    }
    agents_ = place.agents_of(axes);
}

std::optional<dpop::Util> Elimination::next_piece(Outbox<dpop::Messages>& out) {
    const std::uint64_t slice = count_cells(slice_axes_, place_.sizes());
    while (is_slice_open_ ||
           (has_slice_ && (cells_.empty() || cells_.size() + slice <= dpop::piece_cells))) {
        if (!is_slice_open_) {
            open_slice();
        }
        if (!fill_slice(out)) {
            return std::nullopt;
        }
        is_slice_open_ = false;
        has_slice_ = advance_slots(slice_keys_, place_.sizes(), values_);
    }
    return cut_piece();
}

void Elimination::open_slice() {
    const std::uint64_t slice = count_cells(slice_axes_, place_.sizes());
    const std::uint64_t slices_in_piece = std::clamp<std::uint64_t>(
        dpop::piece_cells / slice, 1, count_cells(slice_keys_, place_.sizes()));
    cells_.reserve(slices_in_piece * slice);
    cells_.resize(cells_.size() + slice, infinite);
    is_slice_open_ = true;
    values_[own_slot] = Value{0};
}

bool Elimination::fill_slice(Outbox<dpop::Messages>& out) {
    const SlotSizes& sizes = place_.sizes();
    const std::span slice = std::span(cells_).last(count_cells(slice_axes_, sizes));
    do {
        if (!bucket_.has_all_tables() || out.must_pause()) {
            return false;
        }
        if (!bucket_.ask(pinned_, values_, out)) {
            continue;
        }
        if (!bucket_.has_all_tables()) {
            return false;
        }
        if (!join_) {
            join_.emplace(bucket_.terms(), slice_axes_, sizes, bucket_.limit());
        }
        const Weight before = slice.front();
        if (!join_->lower(slice, values_, sizes, out)) {
            return false;
        }
        best_value_ = slice.front() < before ? values_[own_slot] : best_value_;
    } while ((slice.size() > 1 || slice.front() > sufficient_) &&
             advance_slots(std::span(&own_slot, 1), sizes, values_));
    return true;
}

dpop::Util Elimination::cut_piece() {
    if (cells_.size() <= dpop::piece_cells) {
        return {agents_, std::exchange(cells_, {})};
    }
    const std::span rest = std::span(cells_).subspan(handed_out_);
    const std::span part = rest.first(std::min(rest.size(), dpop::piece_cells));
    dpop::Util piece{agents_, {part.begin(), part.end()}};
    if (handed_out_ += part.size(); handed_out_ == cells_.size()) {
        handed_out_ = 0;
        cells_.clear();
    }
    return piece;
}

SlotValues Elimination::best_values() const {
    SlotValues values = values_;
    values[own_slot] = best_value_;
    return values;
}

} // namespace discsp
