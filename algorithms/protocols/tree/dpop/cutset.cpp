#include "algorithms/protocols/tree/dpop/cutset.hpp"

#include <algorithm>

namespace discsp {

void CellDemand::add_table(std::uint64_t cells) {
    Numbers alone{std::min<std::uint64_t>(cells, 1)};
    while (alone.back() < cells && alone.size() <= most_bits) {
        alone.push_back(std::min(cells, 2 * alone.back()));
    }
    add(alone);
}

void CellDemand::add(const Numbers& other) {
    if (other.empty() || other.size() > most_bits + 1) {
        throw ProtocolError("a demand for memory has the wrong length");
    }
    totals_.resize(std::max(totals_.size(), other.size()), Weight{totals_.back()});
    for (std::size_t bits = 0; bits < totals_.size(); ++bits) {
        totals_[bits] = plus(totals_[bits], other[std::min(bits, other.size() - 1)]);
    }
}

std::uint64_t CellDemand::limit_within(double cells) const {
    std::size_t bits = totals_.size() - 1;
    while (bits > 0 && static_cast<double>(totals_[bits]) > cells) {
        --bits;
    }
    return std::uint64_t{1} << bits;
}

std::vector<Slot> choose_cutset(std::span<const Slot> separator, std::span<const Slot> cut_below,
                                const SlotSizes& sizes, std::uint64_t limit) {
    std::vector<Slot> to_keep(separator.rbegin(), separator.rend());
    std::stable_partition(to_keep.begin(), to_keep.end(),
                          [&](Slot slot) { return !std::ranges::binary_search(cut_below, slot); });
    std::vector<Slot> cutset;
    for (const Slot slot : to_keep) {
        if (sizes[slot] <= limit) {
            limit /= sizes[slot];
        } else {
            cutset.push_back(slot);
        }
    }
    std::ranges::sort(cutset);
    return cutset;
}

} // namespace discsp
