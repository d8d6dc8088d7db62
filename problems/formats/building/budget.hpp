#pragma once

#include "problems/support/limits.hpp"

#include <algorithm>

namespace discsp {

/// Counts what the compact forms of a file expand to, so that a small file cannot fill the memory.
class Budget {
public:
    /// Call it before making `count` times `each` terms. Throws `InputError` past the limit.
    void spend(std::size_t count, std::size_t each = 1) {
        spent_ += std::min(count, limits::terms() / std::max<std::size_t>(each, 1) + 1) * each;
        limits::terms.enforce(spent_, "the file expands to");
    }

private:
    std::size_t spent_ = 0;
};

} // namespace discsp
