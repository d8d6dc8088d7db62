#pragma once

#include "problems/support/fields.hpp"
#include "problems/values/cost.hpp"

#include <compare>

namespace discsp {

/// A sum of costs that is free of binary noise: 0.1 and 0.2 make 0.3, in any order, and three
/// thirds make 1. Whole costs are added exactly, and the others apart, each as the decimal that it
/// stands for.
struct CostTotal {
    /// A sum of twice a double's precision, whose `low` part is what rounding took from `high`.
    struct Compensated {
        double high = 0;
        double low = 0;

        void add(long double term);
        [[nodiscard]] long double value() const { return static_cast<long double>(high) + low; }

        static constexpr std::tuple fields{field("high", &Compensated::high),
                                           field("low", &Compensated::low)};
    };

    Compensated whole = {};
    Compensated fractional = {};
    /// The sum of the magnitudes of the costs with fractions.
    double fractional_magnitude = 0;
    /// How far the sum of those may be from what was meant.
    double noise = 0;
    bool has_only_integers = true;

    void add(Cost cost);
    void add(const CostTotal& other);

    [[nodiscard]] bool has_overflowed() const;

    /// An integer if all the costs were, and their sum fits one.
    [[nodiscard]] Cost value() const;

    /// It also sees the fractions that `value` is too large to hold.
    [[nodiscard]] std::partial_ordering compare(Cost bound) const;

    static constexpr std::tuple fields{
        field("whole", &CostTotal::whole), field("fractional", &CostTotal::fractional),
        field("fractional_magnitude", &CostTotal::fractional_magnitude),
        field("noise", &CostTotal::noise),
        field("has_only_integers", &CostTotal::has_only_integers)};
};

} // namespace discsp
