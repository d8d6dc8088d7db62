#include "problems/local/weighting.hpp"

#include <algorithm>
#include <cmath>

namespace discsp {

Weight nearest_weight(long double amount) {
    return static_cast<Weight>(std::clamp(std::round(amount), 0.0L, 0x1p63L));
}

Weight Weighting::weight_of(Cost cost) const {
    if (cost.is_forbidden()) {
        return if_broken;
    }
    if (!scale) {
        return 0;
    }
    const std::int64_t steps = scale->steps_in(cost);
    return steps <= floor
               ? 0
               : std::min(static_cast<Weight>(steps) - static_cast<Weight>(floor), scale->cap);
}

} // namespace discsp
