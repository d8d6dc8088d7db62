#include "problems/local/cost_spread.hpp"

#include "problems/support/errors.hpp"
#include "problems/support/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>

namespace discsp {
namespace {

/// Past the decimals of any double.
constexpr std::int64_t furthest_exponent = 400;

/// Bands are apart if the unit of one is this many times the reach of those below it.
constexpr double gap_between_bands = 16;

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
/// number are never taken for noise, since they may be someone's cents.
bool is_noisy_form_of(long double meant, long double computed) {
    return computed < 0x1p20L && std::abs(computed - meant) <= computed * 0x1p-51L;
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

/// It may miss a multiple, but is far quicker than writing the cost out.
bool is_plainly_multiple(Cost cost, CostUnit unit) {
    const long double magnitude = std::abs(cost.widened());
    const long double nearest = unit.times(std::rint(unit.count_in(magnitude)));
    return cost.is_whole() ? nearest == magnitude && unit.exponent >= 0
                           : is_noisy_form_of(nearest, magnitude);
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

void CostBand::add(const CostBand& other) {
    unit = unit.in_common_with(other.unit);
    smallest = std::min(smallest, other.smallest);
    largest = std::max(largest, other.largest);
    reach += other.reach;
}

void separate(std::vector<CostBand>& bands) {
    std::ranges::sort(bands, {}, &CostBand::smallest);
    for (std::size_t at = 1; at < bands.size();) {
        const auto band = bands.begin() + static_cast<std::ptrdiff_t>(at);
        const double below = std::transform_reduce(bands.begin(), band, 0.0, std::plus(),
                                                   std::mem_fn(&CostBand::reach));
        if (band->unit.times(1) > gap_between_bands * below) {
            ++at;
        } else { // the merged band has a finer unit, which must be looked at again
            std::prev(band)->add(*band);
            bands.erase(band);
            at = std::max<std::size_t>(at - 1, 1);
        }
    }
}

bool CostSpread::is_well_formed() const {
    const auto is_sound = [](const CostBand& band) {
        return band.unit.digits > 0 && band.unit.exponent >= -furthest_exponent &&
               band.unit.exponent <= furthest_exponent && band.smallest >= 0 &&
               band.largest >= band.smallest && band.reach >= band.largest &&
               std::isfinite(band.reach);
    };
    return terms <= std::numeric_limits<std::uint32_t>::max() && span >= 0 &&
           std::ssize(bands) <= 2 * furthest_exponent && std::ranges::all_of(bands, is_sound);
}

void CostSpread::add(const CostSpread& other) {
    terms += other.terms;
    span += other.span;
    bands.insert(bands.end(), other.bands.begin(), other.bands.end());
    separate(bands);
    if (!std::isfinite(span) || (!bands.empty() && !std::isfinite(2 * bands.back().reach))) {
        throw InputError("overflow: the costs can add up to about 1e308, which is the largest "
                         "number; write .inf for what is forbidden");
    }
}

void BandCollector::add(Cost cost) {
    const auto magnitude = static_cast<double>(std::abs(cost.widened()));
    if (magnitude == 0) {
        return;
    }
    const auto near = std::ranges::find_if(bands_, [&](const CostBand& band) {
        return band.smallest <= gap_between_bands * magnitude &&
               magnitude <= gap_between_bands * band.largest;
    });
    if (near == bands_.end()) {
        bands_.push_back({CostUnit::of(cost), magnitude, magnitude, magnitude});
        return;
    }
    near->add({is_plainly_multiple(cost, near->unit) ? near->unit : CostUnit::of(cost), magnitude,
               magnitude});
    near->reach = near->largest;
}

std::vector<CostBand> BandCollector::bands() && {
    separate(bands_);
    for (CostBand& band : bands_) {
        band.reach = band.largest; // a constraint has one cost at a time
    }
    return std::move(bands_);
}

} // namespace discsp
