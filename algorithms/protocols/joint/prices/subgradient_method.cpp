#include "algorithms/protocols/joint/prices/subgradient_method.hpp"

#include <algorithm>
#include <cmath>

namespace discsp::joint {
namespace {

/// The share of the latest round in a running mean.
constexpr double novelty = 0.4;
/// In cost steps. A box after the first starts from good duals.
constexpr double first_step = 0.3;
constexpr double later_step = 0.03;
constexpr double last_step = 0.01;

} // namespace

void SubgradientMethod::restart(const SharedBox& /*box*/, RowVector duals,
                                bool /*takes_fractions*/) {
    const bool is_first = best_.empty();
    trial_ = best_ = std::move(duals);
    best_bound_ = -linear::unbounded;
    means_ = squares_ = RowVector(best_.size());
    recent_.clear();
    step_ = (is_first ? first_step : later_step) * cost_step_;
    failures_ = 0;
}

void SubgradientMethod::move(const RowVector& activity) {
    for (std::size_t at = 0; at < trial_.size(); ++at) {
        const Couplings::Row& row = couplings_.rows()[at];
        const double aim = trial_[at] > 0   ? row.low
                           : trial_[at] < 0 ? row.high
                                            : std::clamp(activity[at], row.low, row.high);
        const double shortfall = aim - activity[at];
        means_[at] += novelty * (shortfall - means_[at]);
        squares_[at] += novelty / 4 * (shortfall * shortfall - squares_[at]);
        trial_[at] += step_ * means_[at] / std::sqrt(1 + squares_[at]);
    }
    trial_ = couplings_.feasible(std::move(trial_));
}

PriceRule::Progress SubgradientMethod::update(std::vector<Bid> bids, double bound, Turn& /*turn*/) {
    constexpr int most_failures = 5;
    constexpr std::size_t rounds_kept = 20;
    RowVector activity(best_.size());
    for (std::size_t party = 0; party < bids.size(); ++party) {
        couplings_.add_activity(party, bids[party].shares, activity);
    }
    recent_.push_front(std::move(bids));
    recent_.resize(std::min(recent_.size(), rounds_kept));
    if (bound > best_bound_ + step_ / 10) {
        best_ = trial_;
        best_bound_ = bound;
        step_ *= std::exchange(failures_, 0) == 0 ? 1.02 : 1;
    } else if (++failures_ % most_failures == 0) {
        step_ *= 0.6;
    }
    move(activity);
    constexpr double far = 3;
    constexpr double too_far = 1e9;
    return step_ < last_step * cost_step_               ? Progress::converged
           : step_ > too_far * cost_step_               ? Progress::stuck
           : failures_ == 0 && step_ > far * cost_step_ ? Progress::diverging
                                                        : Progress::moving;
}

std::vector<WeightedBid> SubgradientMethod::mixture() const {
    std::vector<WeightedBid> bids;
    for (double share = novelty; const std::vector<Bid>& round : recent_) {
        for (const Bid& bid : round) {
            bids.push_back({&bid, share});
        }
        share *= 1 - novelty / 4;
    }
    return bids;
}

} // namespace discsp::joint
