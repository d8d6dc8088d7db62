#pragma once

#include "problems/support/fields.hpp"
#include "problems/values/ids.hpp"

#include <bit>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

namespace discsp {

/// A set of whole numbers. Those below 64 are bits and the others are ranges, so that work on a
/// small domain allocates nothing, and work on a large one does not grow with its size.
class RangeSet {
public:
    using Number = std::uint64_t;

    /// It is in no set.
    static constexpr Number endless = std::numeric_limits<Number>::max();

    /// From `begin` up to, and without, `end`.
    struct Range {
        Number begin;
        Number end;

        bool operator==(const Range&) const = default;

        static constexpr std::tuple fields{field("begin", &Range::begin),
                                           field("end", &Range::end)};
    };

    RangeSet() = default;
    RangeSet(Number begin, Number end) { append({begin, end}); }

    static RangeSet of(Number only) { return {only, only + 1}; }

    [[nodiscard]] bool empty() const { return low_ == 0 && high_.empty(); }
    [[nodiscard]] Number size() const;
    [[nodiscard]] bool is_single() const {
        return high_.empty() ? std::has_single_bit(low_) : size() == 1;
    }

    /// These four need a set that is not empty.
    [[nodiscard]] Number min() const {
        return low_ != 0 ? static_cast<Number>(std::countr_zero(low_)) : high_.front().begin;
    }
    [[nodiscard]] Number max() const {
        return (high_.empty() ? std::bit_width(low_) : high_.back().end) - 1;
    }
    [[nodiscard]] Number nth(Number place) const;
    /// The lower half and the upper one.
    [[nodiscard]] std::pair<RangeSet, RangeSet> halves() const;

    /// The least member from `start` on, or `endless`.
    [[nodiscard]] Number first_from(Number start) const {
        return start < bits && low_ >> start != 0
                   ? start + static_cast<Number>(std::countr_zero(low_ >> start))
                   : first_high_from(start);
    }

    [[nodiscard]] bool contains(Number number) const { return first_from(number) == number; }
    [[nodiscard]] bool includes(const RangeSet& part) const {
        return (part.low_ & ~low_) == 0 && (part.high_.empty() || includes_high(part));
    }
    [[nodiscard]] bool meets(const RangeSet& other) const {
        return (low_ & other.low_) != 0 || (!high_.empty() && meets_high(other));
    }

    /// Adds a range that lies above every member.
    void append(Range range);

    /// Ascending, and none touches the next.
    [[nodiscard]] std::vector<Range> ranges() const;

    /// For a set that came from the network.
    [[nodiscard]] bool is_well_formed() const;

    RangeSet operator&(const RangeSet& other) const;
    RangeSet operator|(const RangeSet& other) const;
    RangeSet operator-(const RangeSet& other) const;
    bool operator==(const RangeSet&) const = default;

private:
    static constexpr Number bits = 64;

    [[nodiscard]] Number first_high_from(Number start) const;
    [[nodiscard]] bool includes_high(const RangeSet& part) const;
    [[nodiscard]] bool meets_high(const RangeSet& other) const;

    /// `keep` is a bitwise function, and says what stays.
    template <class Keep>
    [[nodiscard]] RangeSet combined(const RangeSet& other, const Keep& keep) const;

    std::uint64_t low_ = 0;
    std::vector<Range> high_;

public:
    static constexpr std::tuple fields{field("low", &RangeSet::low_),
                                       field("high", &RangeSet::high_)};
};

/// Places in a variable's domain. For a cost variable they are weights.
using ValueSet = RangeSet;

/// Agents, by their ids.
using AgentSet = RangeSet;

} // namespace discsp
