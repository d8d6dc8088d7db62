#pragma once

#include "algorithms/engine/sat/encoding.hpp"

#include <map>

namespace discsp::sat {

/// Literals for "this party's costs weigh at least so much", and a limit on the sum over all
/// parties. Weights are too many for a literal each, so these are made as they are needed, and the
/// limit is checked on each model.
class WeightBounds {
public:
    /// Both must outlive it.
    WeightBounds(Cnf& cnf, const Encoding& encoding) : cnf_(cnf), encoding_(encoding) {}

    Lit own_at_least(Weight weight);
    Lit other_at_least(std::size_t party, Weight weight);

    [[nodiscard]] bool has_limit() const { return limit_ != infinite; }
    void limit_total(Weight limit) { limit_ = std::min(limit_, limit); }

    /// Whether the solver's model denies that the party's own costs weigh as much as they do.
    [[nodiscard]] bool understates(Weight own) const;

    /// If the model reaches the limit, it adds a clause against all whose weights are as high.
    bool forbids_total(Weight own);

private:
    using Thresholds = std::map<Weight, Lit>;

    Lit threshold(Thresholds& thresholds, Weight weight);

    Cnf& cnf_;
    const Encoding& encoding_;
    Thresholds own_;
    std::map<std::size_t, Thresholds> others_;
    Weight limit_ = infinite;
};

} // namespace discsp::sat
