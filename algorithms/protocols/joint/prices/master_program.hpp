#pragma once

#include "algorithms/protocols/joint/prices/price_rule.hpp"

namespace discsp::joint {

/// Column generation. A linear program mixes each party's bids so that the couplings hold, and its
/// duals are the next prices. Left alone those swing widely, so they are kept within a step of the
/// best so far, and the trial goes only part of the way.
class MasterProgram final : public PriceRule {
public:
    /// `couplings` must outlive it.
    MasterProgram(const Couplings& couplings, double cost_step)
        : couplings_(couplings), cost_step_(cost_step) {}

    void restart(const SharedBox& box, RowVector duals, bool takes_fractions) override;
    [[nodiscard]] const RowVector& trial() const override { return trial_; }
    [[nodiscard]] const RowVector& best() const override { return best_; }
    Progress update(std::vector<Bid> bids, double bound, Turn& turn) override;
    [[nodiscard]] std::vector<WeightedBid> mixture() const override;
    [[nodiscard]] bool breaks_couplings() const override { return breaks_couplings_; }

private:
    struct Column {
        std::size_t party;
        Bid bid;
        RowVector activity;
        bool is_allowed = true;
        /// In the last solution.
        double share = 0;
    };

    bool add_columns(std::vector<Bid> bids);
    void forget_unused();
    /// Whether it has widened.
    bool adjust_reach(bool is_tight, bool is_better);
    [[nodiscard]] linear::Model program() const;
    /// Whether there is a solution.
    bool solve(Turn& turn);

    const Couplings& couplings_;
    double cost_step_;
    std::vector<Column> columns_;
    std::unique_ptr<linear::Simplex> simplex_ = std::make_unique<linear::Simplex>();
    RowVector best_;
    double best_bound_ = -linear::unbounded;
    RowVector trial_;
    /// How far a dual may be from the best, and how far towards the program's the trial goes.
    double reach_ = 0;
    double boldness_ = 1;
    /// For how many rounds the bound has risen while the duals were at the end of their reach.
    int gains_ = 0;
    /// Of the last solution. Its duals are those of the couplings, and then one for each party.
    RowVector duals_;
    double value_ = 0;
    bool breaks_couplings_ = false;
};

} // namespace discsp::joint
