#include "algorithms/protocols/joint/prices/rounding.hpp"

#include <algorithm>
#include <cmath>

namespace discsp::joint {
namespace {

/// The share of each place in a variable's domain.
struct Distribution {
    std::map<std::size_t, double> shares;
    bool is_by_value = false;
    double total = 0;

    void add(std::size_t place, double share) {
        if (share > 1e-6) {
            shares[place] += share;
            total += share;
        }
    }

    [[nodiscard]] double mean() const {
        double sum = 0;
        for (const auto& [place, share] : shares) {
            sum += static_cast<double>(place) * share;
        }
        return sum / total;
    }

    [[nodiscard]] std::pair<std::size_t, double> mode() const {
        return *std::ranges::max_element(shares, {}, [](const auto& each) { return each.second; });
    }
};

} // namespace

Rounding::Rounding(std::span<const WeightedBid> mixture, const Couplings& couplings) {
    std::map<AgentId, Distribution> distributions;
    for (const auto& [bid, share] : mixture) {
        for (const auto& [variable, value, amount] : bid->shares) {
            Distribution& distribution = distributions[variable];
            const auto last = static_cast<double>(couplings.domain_sizes().at(variable) - 1);
            if (value != each_step) {
                distribution.is_by_value = true;
                distribution.add(index_of(value), share * amount);
            } else {
                const double place = std::clamp(amount, 0.0, last);
                const double below = std::floor(place);
                distribution.add(static_cast<std::size_t>(below), share * (1 - (place - below)));
                distribution.add(static_cast<std::size_t>(below) + 1, share * (place - below));
            }
        }
    }
    double most_disagreement = 0;
    for (const auto& [variable, distribution] : distributions) {
        if (distribution.shares.empty()) {
            continue;
        }
        const auto [commonest, share] = distribution.mode();
        const double mean = distribution.mean();
        values[variable] = id_at<Value>(
            distribution.is_by_value ? commonest : static_cast<std::size_t>(std::lround(mean)));
        if (distribution.shares.size() == 1) {
            continue;
        }
        for (const auto& [place, part] : distribution.shares) {
            disputes[variable][place] = part / distribution.total;
        }
        if (const double disagreement = 1 - share / distribution.total;
            disagreement > most_disagreement) {
            most_disagreement = disagreement;
            split = {variable, id_at<Value>(std::clamp(static_cast<std::size_t>(mean),
                                                       distribution.shares.begin()->first,
                                                       distribution.shares.rbegin()->first - 1))};
        }
    }
}

} // namespace discsp::joint
