#include "problems/values/cost_unit.hpp"

#include "problems/support/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>

namespace discsp {
namespace {

constexpr std::int64_t furthest_exponent = CostUnit::furthest_exponent;

/// Ten to the magnitude of `exponent`. It is exact up to 27.
long double power_of_ten(std::int64_t exponent) {
    static const auto powers = [] {
        std::array<long double, furthest_exponent + 1> table{1};
        for (std::size_t at = 1; at < table.size(); ++at) {
            table[at] = 10 * table[at - 1];
        }
        return table;
    }();
    const std::int64_t within = std::clamp(exponent, -furthest_exponent, furthest_exponent);
    return powers[static_cast<std::size_t>(std::abs(within))];
}

/// Whether `computed` is what a few binary operations make of `meant`. The last bits of a large
/// number are never taken for noise, since they may be a small cost.
bool is_noisy_form_of(long double meant, long double computed) {
    constexpr long double most_noise = 1e-13L;
    return std::abs(computed - meant) <= std::min(computed * 0x1p-51L, most_noise);
}

CostUnit without_trailing_zeros(CostUnit unit) {
    for (; unit.digits != 0 && unit.digits % 10 == 0; unit.digits /= 10) {
        ++unit.exponent;
    }
    return unit;
}

/// To so many decimals of scientific notation, or without any to the fewest that identify it.
template <class... Precision>
CostUnit written(double number, Precision... precision) {
    std::array<char, 32> buffer{};
    const char* const end = std::to_chars(buffer.data(), buffer.data() + buffer.size(), number,
                                          std::chars_format::scientific, precision...)
                                .ptr;
    std::string_view text(buffer.data(), end);
    CostUnit unit{0, 1};
    for (const char digit : take_until(text, 'e')) {
        if (digit != '.') {
            unit = {10 * unit.digits + static_cast<std::uint64_t>(digit - '0'), unit.exponent - 1};
        }
    }
    text.remove_prefix(text.starts_with('+') ? 1 : 0);
    unit.exponent += parse_number<std::int64_t>(text).value();
    return without_trailing_zeros(unit);
}

} // namespace

CostUnit CostUnit::of(Cost cost) {
    const long double magnitude = std::abs(cost.widened());
    if (cost.is_whole() && magnitude <= 0x1p63L) {
        return without_trailing_zeros({static_cast<std::uint64_t>(magnitude), 0});
    }
    constexpr int decimals_meant = 12;
    const CostUnit meant = written(static_cast<double>(magnitude), decimals_meant);
    return is_noisy_form_of(meant.times(1), magnitude) ? meant
                                                       : written(static_cast<double>(magnitude));
}

CostUnit CostUnit::finest() {
    return {1, -furthest_exponent};
}

/// The coarser one's extra factors of ten are taken one at a time, so that nothing overflows.
CostUnit CostUnit::in_common_with(CostUnit other) const {
    if (other.exponent < exponent) {
        return other.in_common_with(*this);
    }
    std::uint64_t common = std::gcd(digits, other.digits);
    for (std::int64_t place = exponent; place < other.exponent && common != 0; ++place) {
        const std::uint64_t factor = std::gcd(digits / common, std::uint64_t{10});
        if (factor == 1 || factor > digits / common) {
            break;
        }
        common *= factor;
    }
    return {common, exponent};
}

/// Both divide by a power of ten where they could multiply by its inverse, which is not exact.
long double CostUnit::count_in(long double amount) const {
    const auto factor = static_cast<long double>(digits);
    return exponent < 0 ? amount * power_of_ten(exponent) / factor
                        : amount / (factor * power_of_ten(exponent));
}

long double CostUnit::times(long double count) const {
    const long double product = count * static_cast<long double>(digits);
    return exponent < 0 ? product / power_of_ten(exponent) : product * power_of_ten(exponent);
}

bool CostUnit::plainly_divides(Cost cost) const {
    const long double magnitude = std::abs(cost.widened());
    const long double nearest = times(std::rint(count_in(magnitude)));
    return cost.is_whole() ? nearest == magnitude && exponent >= 0
                           : is_noisy_form_of(nearest, magnitude);
}

} // namespace discsp
