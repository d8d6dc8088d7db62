#include "problems/local/stake.hpp"

#include <algorithm>
#include <cmath>

namespace discsp {

Weight nearest_weight(long double amount) {
    return static_cast<Weight>(std::clamp(std::round(amount), 0.0L, 0x1p63L));
}

Weight Stake::weight_of(Cost cost) const {
    if (cost.is_forbidden()) {
        return if_broken;
    }
    // Whole costs are the usual case, and rounding a long double takes longer than a check.
    const auto* const whole = std::get_if<std::int64_t>(&cost.number());
    if (std::int64_t scaled = 0, least = 0, excess = 0;
        whole != nullptr && !__builtin_mul_overflow(*whole, scale, &scaled) &&
        !__builtin_mul_overflow(floor, scale < 0 ? -1 : 1, &least) &&
        !__builtin_mul_overflow(least, scale, &least) &&
        !__builtin_sub_overflow(scaled, least, &excess)) {
        return static_cast<Weight>(std::max<std::int64_t>(excess, 0));
    }
    const auto units = static_cast<long double>(scale);
    return nearest_weight(cost.widened() * units -
                          static_cast<long double>(floor) * std::abs(units));
}

} // namespace discsp
