#include "problems/values/cost_total.hpp"

#include "problems/support/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace discsp {
namespace {

/// The decimal places that leave `digits` digits of a positive number.
int places_for(int digits, long double number) {
    return digits - 1 - static_cast<int>(std::floor(std::log10(number)));
}

double rounded_to(int places, long double number) {
    std::array<char, 400> text{}; // fmt 9 does not round a tiny long double to zero
    char* const end = std::to_chars(text.data(), text.data() + text.size(), number,
                                    std::chars_format::fixed, places)
                          .ptr;
    // Adding zero drops the sign of -0.
    return parse_number<double>({text.data(), end}).value_or(static_cast<double>(number)) + 0.0;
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
    } else {
        fractional.add(cost.widened());
        fractional_magnitude += static_cast<double>(std::abs(cost.widened()));
    }
}

void CostTotal::add(const CostTotal& other) {
    for (const auto part : {&Compensated::high, &Compensated::low}) {
        whole.add(other.whole.*part);
        fractional.add(other.fractional.*part);
    }
    fractional_magnitude += other.fractional_magnitude;
    has_only_integers = has_only_integers && other.has_only_integers;
}

bool CostTotal::has_overflowed() const {
    return !std::isfinite(static_cast<double>(whole.value() + fractional.value())) ||
           !std::isfinite(fractional_magnitude);
}

Cost CostTotal::value() const {
    const long double sum = whole.value() + fractional.value();
    if (has_only_integers && std::abs(sum) < 0x1p63L) {
        return Cost(static_cast<std::int64_t>(sum));
    }
    constexpr int trusted_digits = 15;
    constexpr int digits_of_a_double = 17;
    const int places = fractional_magnitude > 0 && sum != 0
                           ? std::min(places_for(trusted_digits, fractional_magnitude),
                                      places_for(digits_of_a_double, std::abs(sum)))
                           : 0;
    return Cost(places > 0 ? rounded_to(places, sum) : static_cast<double>(sum));
}

std::partial_ordering CostTotal::compare(Cost bound) const {
    if (!bound.is_whole()) {
        return value().widened() <=> bound.widened();
    }
    CostTotal excess = *this;
    excess.whole.add(-bound.widened());
    return excess.value().widened() <=> 0;
}

} // namespace discsp
