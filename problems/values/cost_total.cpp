#include "problems/values/cost_total.hpp"

#include "problems/support/text.hpp"
#include "problems/values/cost_unit.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace discsp {
namespace {

/// The shortest decimal within `noise` of `number`, or else the nearest double.
double denoised(long double number, long double noise) {
    constexpr int most_places = 330;
    const auto places = static_cast<int>(std::floor(-std::log10(2 * noise)));
    if (places < 0 || places > most_places) {
        return static_cast<double>(number);
    }
    std::array<char, 700> text{}; // fmt 9 does not round a tiny long double to zero
    char* const end = std::to_chars(text.data(), text.data() + text.size(), number,
                                    std::chars_format::fixed, places)
                          .ptr;
    const CostUnit place{1, -places};
    const bool is_near = std::abs(place.times(std::rint(place.count_in(number))) - number) <= noise;
    // Adding zero drops the sign of -0.
    return (is_near ? parse_number<double>({text.data(), end}) : std::nullopt)
               .value_or(static_cast<double>(number)) +
           0.0;
}

} // namespace

/// Knuth's two-sum finds what the addition loses. An integer may itself need two doubles.
void CostTotal::Compensated::add(long double term) {
    const auto head = static_cast<double>(term);
    const double sum = high + head;
    const double taken = sum - high;
    low += (high - (sum - taken)) + (head - taken) + static_cast<double>(term - head);
    high = sum;
}

void CostTotal::add(Cost cost) {
    const bool is_integer = std::holds_alternative<std::int64_t>(cost.number());
    has_only_integers = has_only_integers && is_integer;
    if (cost.is_whole()) {
        whole.add(cost.widened());
        return;
    }
    // A decimal of up to 15 digits was written so. One of more was computed, and so rounded,
    // unless a double holds it exactly.
    constexpr std::uint64_t longest_written = 1'000'000'000'000'000;
    const CostUnit decimal = CostUnit::of(cost);
    const long double given = std::abs(cost.widened());
    const bool is_written = decimal.digits < longest_written || decimal.times(1) == given;
    const long double meant = is_written ? decimal.times(1) : given;
    fractional.add(std::copysign(meant, cost.widened()));
    fractional_magnitude += static_cast<double>(meant);
    noise += static_cast<double>(!is_written      ? meant * 0x1p-53L
                                 : meant != given ? meant * 0x1p-62L
                                                  : 0);
}

void CostTotal::add(const CostTotal& other) {
    for (const auto part : {&Compensated::high, &Compensated::low}) {
        whole.add(other.whole.*part);
        fractional.add(other.fractional.*part);
    }
    fractional_magnitude += other.fractional_magnitude;
    noise += other.noise;
    has_only_integers = has_only_integers && other.has_only_integers;
}

bool CostTotal::has_overflowed() const {
    return !std::isfinite(static_cast<double>(whole.value() + fractional.value())) ||
           !std::isfinite(fractional_magnitude) || !std::isfinite(noise);
}

Cost CostTotal::value() const {
    Compensated all = whole; // the two parts may cancel
    all.add(fractional.high);
    all.add(fractional.low);
    const long double sum = all.value();
    if (has_only_integers && std::abs(sum) < 0x1p63L) {
        return Cost(static_cast<std::int64_t>(sum));
    }
    return Cost(noise > 0 ? denoised(sum, noise + std::abs(sum) * 0x1p-62L)
                          : static_cast<double>(sum));
}

std::partial_ordering CostTotal::compare(Cost bound) const {
    CostTotal excess = *this;
    if (bound.is_whole()) {
        excess.whole.add(-bound.widened());
    } else {
        excess.add(Cost(-static_cast<double>(bound.widened())));
    }
    return excess.value().widened() <=> 0;
}

} // namespace discsp
