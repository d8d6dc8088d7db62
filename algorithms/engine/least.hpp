#pragma once

#include "problems/support/random.hpp"
#include "problems/values/ids.hpp"

#include <cstdint>
#include <limits>

namespace discsp {

/// The value with the least score among those offered. Ties have equal chances.
class Least {
public:
    void offer(Value value, std::uint64_t score, Random& random) {
        if (score > score_) {
            return;
        }
        ties_ = score < score_ ? 1 : ties_ + 1;
        score_ = score;
        if (ties_ == 1 || random.one_in(ties_)) {
            value_ = value;
        }
    }

    /// `no_value` if none was offered.
    [[nodiscard]] Value value() const { return value_; }
    [[nodiscard]] std::uint64_t score() const { return score_; }

private:
    std::uint64_t score_ = std::numeric_limits<std::uint64_t>::max();
    std::uint32_t ties_ = 0;
    Value value_ = no_value;
};

} // namespace discsp
