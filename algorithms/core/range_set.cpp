#include "algorithms/core/range_set.hpp"

#include "problems/support/assert.hpp"

#include <algorithm>
#include <functional>

namespace discsp {
namespace {

/// Walks along the points at which a list of ranges begins and ends.
struct Edges {
    const std::vector<RangeSet::Range>& ranges;
    std::size_t passed = 0;

    [[nodiscard]] bool is_done() const { return passed == 2 * ranges.size(); }
    [[nodiscard]] std::uint64_t inside() const { return passed % 2; }
    [[nodiscard]] RangeSet::Number next() const {
        if (is_done()) {
            return RangeSet::endless;
        }
        return inside() != 0 ? ranges[passed / 2].end : ranges[passed / 2].begin;
    }
    void pass(RangeSet::Number point) { passed += !is_done() && next() == point ? 1U : 0U; }
};

} // namespace

RangeSet::Number RangeSet::size() const {
    auto count = static_cast<Number>(std::popcount(low_));
    for (const Range& range : high_) {
        count += range.end - range.begin;
    }
    return count;
}

RangeSet::Number RangeSet::nth(Number place) const {
    DISCSP_ASSERT(place < size());
    for (std::uint64_t rest = low_; rest != 0; rest &= rest - 1) {
        if (place-- == 0) {
            return static_cast<Number>(std::countr_zero(rest));
        }
    }
    auto range = high_.begin();
    for (; place >= range->end - range->begin; ++range) {
        place -= range->end - range->begin;
    }
    return range->begin + place;
}

std::pair<RangeSet, RangeSet> RangeSet::halves() const {
    const RangeSet lower(0, nth(size() / 2));
    return {*this & lower, *this - lower};
}

RangeSet::Number RangeSet::first_high_from(Number start) const {
    const auto range = std::ranges::upper_bound(high_, start, {}, &Range::end);
    return range == high_.end() ? endless : std::max(start, range->begin);
}

bool RangeSet::includes_high(const RangeSet& part) const {
    return std::ranges::all_of(part.high_, [this](const Range& inner) {
        const auto outer = std::ranges::upper_bound(high_, inner.begin, {}, &Range::end);
        return outer != high_.end() && outer->begin <= inner.begin && inner.end <= outer->end;
    });
}

bool RangeSet::meets_high(const RangeSet& other) const {
    return std::ranges::any_of(other.high_, [this](const Range& range) {
        return first_high_from(range.begin) < range.end;
    });
}

void RangeSet::append(Range range) {
    if (range.begin < std::min(range.end, bits)) {
        low_ |= ~std::uint64_t{0} >> (bits - std::min(range.end, bits) + range.begin)
                                         << range.begin;
    }
    range.begin = std::max(range.begin, bits);
    if (range.begin >= range.end) {
        return;
    }
    DISCSP_ASSERT(high_.empty() || high_.back().end <= range.begin);
    if (!high_.empty() && high_.back().end == range.begin) {
        high_.back().end = range.end;
    } else {
        high_.push_back(range);
    }
}

std::vector<RangeSet::Range> RangeSet::ranges() const {
    std::vector<Range> all;
    const auto add = [&](Range range) {
        if (!all.empty() && all.back().end == range.begin) {
            all.back().end = range.end;
        } else {
            all.push_back(range);
        }
    };
    for (Number number = first_from(0); number < bits; number = first_from(number + 1)) {
        add({number, number + 1});
    }
    std::ranges::for_each(high_, add);
    return all;
}

bool RangeSet::is_well_formed() const {
    Number last_end = bits - 1;
    return std::ranges::all_of(high_, [&](const Range& range) {
        return std::exchange(last_end, range.end) < range.begin && range.begin < range.end;
    });
}

template <class Keep>
RangeSet RangeSet::combined(const RangeSet& other, const Keep& keep) const {
    RangeSet result;
    result.low_ = keep(low_, other.low_);
    Edges left{high_};
    Edges right{other.high_};
    for (Number from = bits; !left.is_done() || !right.is_done();) {
        const Number to = std::min(left.next(), right.next());
        if (keep(left.inside(), right.inside()) != 0) {
            result.append({from, to});
        }
        left.pass(to);
        right.pass(to);
        from = to;
    }
    return result;
}

RangeSet RangeSet::operator&(const RangeSet& other) const {
    return combined(other, std::bit_and());
}

RangeSet RangeSet::operator|(const RangeSet& other) const {
    return combined(other, std::bit_or());
}

RangeSet RangeSet::operator-(const RangeSet& other) const {
    return combined(other, [](std::uint64_t left, std::uint64_t right) { return left & ~right; });
}

} // namespace discsp
