#include "problems/local/cost_spread.hpp"

#include "problems/support/errors.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace discsp {
namespace {

/// Bands are apart if the unit of one is this many times the reach of those below it.
constexpr double gap_between_bands = 16;

} // namespace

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
        return band.unit.digits > 0 && band.unit.exponent >= -CostUnit::furthest_exponent &&
               band.unit.exponent <= CostUnit::furthest_exponent && band.smallest >= 0 &&
               band.largest >= band.smallest && band.reach >= band.largest &&
               std::isfinite(band.reach);
    };
    return terms <= std::numeric_limits<std::uint32_t>::max() && span >= 0 &&
           std::ssize(bands) <= 2 * CostUnit::furthest_exponent &&
           std::ranges::all_of(bands, is_sound);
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
    near->add(
        {near->unit.plainly_divides(cost) ? near->unit : CostUnit::of(cost), magnitude, magnitude});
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
