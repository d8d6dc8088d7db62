#pragma once

#include "algorithms/protocols/joint/prices/rounding.hpp"

namespace discsp::joint {

/// A search for values on which the bids can agree. Whenever the prices have about settled, it
/// fixes the shared variables on which the bids come nearest to that. It takes back at most the
/// last step, and proves nothing.
class Dive {
public:
    /// `couplings` must outlive it.
    Dive(const Couplings& couplings, std::unique_ptr<PriceRule> rule, Random random)
        : couplings_(couplings), rule_(std::move(rule)), random_(random) {}

    void start(RowVector duals);

    [[nodiscard]] bool is_under_way() const { return is_under_way_; }

    /// For the next offer.
    [[nodiscard]] const SharedBox& box() const { return box_; }
    [[nodiscard]] const RowVector& trial() const { return rule_->trial(); }

    /// Gives the values that it has reached, if it ends with these bids.
    std::optional<SharedValues> update(std::vector<Bid> bids, Weight cutoff, Turn& turn);

private:
    /// Prices that had about settled, with what the bids then were.
    struct Level {
        SharedBox box;
        RowVector duals;
        Rounding rounding;
    };

    /// A retry fixes only one variable, and at any value that some bid has.
    void fix_some(bool is_retry);

    const Couplings& couplings_;
    std::unique_ptr<PriceRule> rule_;
    Random random_;
    SharedBox box_;
    std::optional<Level> last_;
    /// Since it last fixed variables.
    int rounds_ = 0;
    int failures_ = 0;
    bool is_under_way_ = false;
};

} // namespace discsp::joint
