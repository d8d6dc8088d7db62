#include "algorithms/protocols/joint/prices/master_program.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace discsp::joint {
namespace {

constexpr double tolerance = 1e-6;
/// In cost steps.
constexpr double first_reach = 0.5;
constexpr double least_reach = 0.25;
constexpr double most_reach = 1e9;

bool lies_in(const Bid& bid, const SharedBox& box) {
    return std::ranges::all_of(bid.shares, [&](const AmountOn<AgentId>& share) {
        const auto bounds = box.find(share.variable);
        const double place =
            share.value == each_step ? share.amount : static_cast<double>(index_of(share.value));
        return bounds == box.end() ||
               (place >= static_cast<double>(index_of(bounds->second.low)) - tolerance &&
                place <= static_cast<double>(index_of(bounds->second.high)) + tolerance);
    });
}

} // namespace

void MasterProgram::restart(const SharedBox& box, RowVector duals, bool takes_fractions) {
    for (Column& column : columns_) {
        column.is_allowed =
            (takes_fractions || column.bid.kind == Bid::whole) && lies_in(column.bid, box);
        column.share = 0;
    }
    trial_ = best_ = std::move(duals);
    best_bound_ = -linear::unbounded;
    reach_ = first_reach * cost_step_;
    duals_.clear();
}

/// Whether any would lower the cost of the last solution.
bool MasterProgram::add_columns(std::vector<Bid> bids) {
    const std::size_t rows = couplings_.rows().size();
    bool is_cheaper = duals_.empty();
    for (std::size_t party = 0; party < bids.size(); ++party) {
        if (bids[party].kind == Bid::unknown) {
            continue;
        }
        Column column{party, std::move(bids[party]), RowVector(rows)};
        couplings_.add_activity(party, column.bid.shares, column.activity);
        const bool is_known = std::ranges::any_of(columns_, [&](const Column& other) {
            return other.is_allowed && other.party == party && other.activity == column.activity &&
                   other.bid.weight <= column.bid.weight;
        });
        if (is_known) {
            continue;
        }
        is_cheaper =
            is_cheaper ||
            std::inner_product(column.activity.begin(), column.activity.end(), duals_.begin(),
                               duals_[rows + party]) > column.bid.weight + tolerance * cost_step_;
        columns_.push_back(std::move(column));
    }
    return is_cheaper;
}

void MasterProgram::forget_unused() {
    const std::size_t most = 500 + 4 * (couplings_.rows().size() + couplings_.parties());
    if (columns_.size() > most) {
        std::size_t place = 0;
        std::erase_if(columns_, [&](const Column& column) {
            return place++ < most / 2 && column.share == 0;
        });
        simplex_ = std::make_unique<linear::Simplex>();
    }
}

/// Each row may be broken either way at a price, which bounds its dual.
linear::Model MasterProgram::program() const {
    constexpr double most_broken = 1e9;
    linear::Model model;
    for (const Couplings::Row& row : couplings_.rows()) {
        const std::size_t first = model.columns.size();
        const double centre = best_[model.rows.size()];
        model.columns.push_back({0, most_broken, false, reach_ + centre});
        model.columns.push_back({0, most_broken, false, reach_ - centre});
        model.rows.push_back({{{first, 1}, {first + 1, -1}}, row.low, row.high, {}});
    }
    const std::size_t rows = model.rows.size();
    model.rows.resize(rows + couplings_.parties(), {{}, 1, 1, {}});
    for (const Column& column : columns_) {
        for (std::size_t row = 0; row < rows; ++row) {
            if (std::abs(column.activity[row]) > tolerance * tolerance) {
                model.rows[row].entries.push_back({model.columns.size(), column.activity[row]});
            }
        }
        model.rows[rows + column.party].entries.push_back({model.columns.size(), 1});
        model.columns.push_back({0, column.is_allowed ? 2.0 : 0.0, false, column.bid.weight});
    }
    return model;
}

bool MasterProgram::solve(Turn& turn) {
    const linear::Model model = program();
    linear::Result result = simplex_->solve(model, model.columns, turn);
    if (result.solution.empty()) {
        return false;
    }
    const std::size_t slacks = 2 * couplings_.rows().size();
    value_ = 0;
    breaks_couplings_ = false;
    for (std::size_t at = 0; at < model.columns.size(); ++at) {
        value_ += model.columns[at].cost * result.solution[at];
        if (at < slacks) {
            breaks_couplings_ = breaks_couplings_ || result.solution[at] > tolerance;
        } else {
            columns_[at - slacks].share = result.solution[at] > tolerance ? result.solution[at] : 0;
        }
    }
    duals_ = std::move(result.duals);
    return true;
}

/// The reach widens if it is all that holds the duals back, and narrows when they overshoot.
bool MasterProgram::adjust_reach(bool is_tight, bool is_better) {
    constexpr int many_gains = 3;
    gains_ = is_better && breaks_couplings_ ? gains_ + 1 : 0;
    if (is_tight || gains_ >= many_gains) {
        reach_ *= is_tight ? 4 : 1.5;
        return true;
    }
    reach_ = is_better ? reach_ : std::max(0.8 * reach_, least_reach * cost_step_);
    return false;
}

PriceRule::Progress MasterProgram::update(std::vector<Bid> bids, double bound, Turn& turn) {
    constexpr double usual_boldness = 0.4;
    forget_unused();
    const bool is_cheaper = add_columns(std::move(bids));
    const bool is_better = bound > best_bound_ + tolerance * cost_step_;
    if (is_better) {
        best_ = trial_;
        best_bound_ = bound;
    }
    if (columns_.empty() || !solve(turn)) {
        return Progress::stuck;
    }
    const double small_gap = std::max(0.01 * cost_step_, 2e-4 * std::abs(value_));
    const bool is_tight =
        (!is_cheaper && !is_better && boldness_ == 1) || value_ - best_bound_ <= small_gap;
    if (is_tight && !breaks_couplings_) {
        return Progress::converged;
    }
    if (adjust_reach(is_tight, is_better) && (reach_ > most_reach * cost_step_ || !solve(turn))) {
        return Progress::stuck;
    }
    boldness_ = is_cheaper && !is_tight ? usual_boldness : 1;
    for (std::size_t row = 0; row < trial_.size(); ++row) {
        trial_[row] = best_[row] + boldness_ * (duals_[row] - best_[row]);
    }
    trial_ = couplings_.feasible(std::move(trial_));
    const auto is_far = [&](double dual) { return std::abs(dual) > 30 * cost_step_; };
    return breaks_couplings_ && is_better && std::ranges::any_of(best_, is_far)
               ? Progress::diverging
               : Progress::moving;
}

std::vector<WeightedBid> MasterProgram::mixture() const {
    std::vector<WeightedBid> bids;
    for (const Column& column : columns_) {
        if (column.share > 0) {
            bids.push_back({&column.bid, column.share});
        }
    }
    return bids;
}

} // namespace discsp::joint
