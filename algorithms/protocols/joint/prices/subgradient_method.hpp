#pragma once

#include "algorithms/protocols/joint/prices/price_rule.hpp"

#include <deque>

namespace discsp::joint {

/// For couplings that are too many for a linear program. Each dual moves along a running mean of
/// how far the bids break its row, measured against the usual size of that. The step shrinks
/// whenever the bound stops rising.
class SubgradientMethod final : public PriceRule {
public:
    /// `couplings` must outlive it.
    SubgradientMethod(const Couplings& couplings, double cost_step)
        : couplings_(couplings), cost_step_(cost_step) {}

    void restart(const SharedBox& box, RowVector duals, bool takes_fractions) override;
    [[nodiscard]] const RowVector& trial() const override { return trial_; }
    [[nodiscard]] const RowVector& best() const override { return best_; }
    Progress update(std::vector<Bid> bids, double bound, Turn& turn) override;
    [[nodiscard]] std::vector<WeightedBid> mixture() const override;

private:
    void move(const RowVector& activity);

    const Couplings& couplings_;
    double cost_step_;
    RowVector best_;
    double best_bound_ = -linear::unbounded;
    RowVector trial_;
    /// Running means of how far each row is broken, and of the square of that.
    RowVector means_;
    RowVector squares_;
    /// The bids of the latest rounds.
    std::deque<std::vector<Bid>> recent_;
    double step_ = 0;
    /// Rounds since the bound last rose.
    int failures_ = 0;
};

} // namespace discsp::joint
