#pragma once

#include "problems/values/ids.hpp"

#include <boost/container/flat_map.hpp>

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

namespace discsp {

/// Gaschnig's backmarking: how far each value got through a fixed list of checks. A check need not
/// be made again until something changes that it, or one before it, looks at.
class Backmarks {
public:
    struct Mark {
        std::size_t passed = 0;
        /// Whether the check after those is known to fail.
        bool has_failed = false;
    };

    /// Forgets the outcome of check number `check`, and of all later ones, for every value.
    void withdraw_from(std::size_t check) {
        while (!withdrawals_.empty() && withdrawals_.back().check >= check) {
            withdrawals_.pop_back();
        }
        withdrawals_.push_back({++now_, check});
    }

    /// For the caller to move on. It is valid until the next call.
    Mark& of(Value value) {
        Entry& entry = entries_[value];
        const auto missed = std::ranges::upper_bound(withdrawals_, std::exchange(entry.time, now_),
                                                     {}, &Withdrawal::time);
        if (missed != withdrawals_.end() && missed->check <= entry.mark.passed) {
            entry.mark = {missed->check, false};
        }
        return entry.mark;
    }

private:
    struct Withdrawal {
        std::uint64_t time;
        std::size_t check;
    };

    struct Entry {
        Mark mark;
        std::uint64_t time = 0;
    };

    /// Ascending in both time and check. A mark catches up when it is read, so that a change costs
    /// the same however many values there are.
    std::vector<Withdrawal> withdrawals_;
    boost::container::flat_map<Value, Entry> entries_;
    std::uint64_t now_ = 0;
};

} // namespace discsp
