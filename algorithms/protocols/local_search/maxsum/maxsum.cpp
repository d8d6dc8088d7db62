#include "algorithms/protocols/local_search/maxsum/maxsum.hpp"

#include <algorithm>

namespace discsp {
namespace {

std::uint64_t as_number(double weight) {
    return static_cast<std::uint64_t>(std::clamp(weight + 0.5, 0.0, 0x1p63));
}

} // namespace

Algorithm MaxSum::describe() {
    return describe_round_search(
        "maxsum", "Max-Sum with damping, an anytime inference on the factor graph",
        {Setting::percentage("damping", "none", "keep N percent of the last message", 90, 99)},
        500);
}

void MaxSumAgent::FromFactors::merge(const FromFactors& other) {
    if (other.weights.size() != weights.size()) {
        throw ProtocolError("a list of weights does not fit the domain");
    }
    scale = std::max(scale, other.scale);
    std::ranges::transform(weights, other.weights, weights.begin(), plus);
}

MaxSumAgent::Options MaxSumAgent::Options::from(const Settings& settings) {
    return {settings.number("patience"),
            static_cast<double>(settings.number("damping").value_or(0)) / 100};
}

MaxSumAgent::MaxSumAgent(const AgentSetup& setup, const Options& options, Random random)
    : RoundSearch(setup, options.patience, random), damping_(options.damping),
      step_(neighbourhood_), noise_(costs_.domain_size()), preferences_(neighbourhood_.slots()) {
    for (const LocalCosts::Place place : costs_.constraints().ids()) {
        factors_.emplace_back(costs_, place);
    }
    for (std::uint64_t& preference : noise_) {
        preference = random_.below(as_number(FactorNode::per_weight / 16));
    }
    belief_ = noise_;
}

void MaxSumAgent::act(Outbox<Messages>& out) {
    const auto speak = [&] { return ToFactors{value_, scale_, belief_}; };
    const auto tailor = [&](const ToFactors& own, Slot peer) { return tell(own, peer); };
    play(
        out,
        [&] { return step_.run(neighbourhood_, out, speak, tailor, [&] { return listen(out); }); },
        [&] {
            if (neighbourhood_.decides()) {
                decide(out);
            }
            step_.advance();
        });
}

/// A variable tells a factor its belief without that factor's own message, which would otherwise
/// count twice.
MaxSumAgent::ToFactors MaxSumAgent::tell(const ToFactors& own, Slot peer) const {
    if (own.weights.size() != costs_.domain_size()) {
        throw ProtocolError("a list of weights does not fit the domain");
    }
    ToFactors told{own.value, own.scale, {}};
    told.weights.reserve(costs_.shared_with(peer).size() * own.weights.size());
    for (const LocalCosts::Place place : costs_.shared_with(peer)) {
        std::ranges::transform(
            own.weights, factors_[place].message(), std::back_inserter(told.weights),
            [](std::uint64_t all, double part) { return all - std::min(all, as_number(part)); });
    }
    return told;
}

std::optional<MaxSumAgent::FromFactors> MaxSumAgent::listen(Turn& turn) {
    const auto tabulate = [&](FactorNode& factor) { return factor.tabulate(costs_, turn); };
    if (!std::ranges::all_of(factors_, tabulate) || !observe(step_, turn)) {
        return std::nullopt;
    }
    FromFactors sum{learn_scale(), Numbers(costs_.domain_size())};
    const double forbidden = 4 * (static_cast<double>(sum.scale) + 1) * FactorNode::per_weight;
    for (const LocalCosts::Place place : factors_.ids()) {
        read_preferences(place);
        factors_[place].update(costs_, preferences_, forbidden, damping_, turn);
        std::ranges::transform(
            sum.weights, factors_[place].message(), sum.weights.begin(),
            [](std::uint64_t all, double part) { return plus(all, as_number(part)); });
    }
    return sum;
}

/// A forbidden tuple needs a finite price for damping to work on. That follows the heaviest costs
/// at any agent, which spread by one link a round.
Weight MaxSumAgent::learn_scale() {
    Weight scale = 0;
    for (const FactorNode& factor : factors_) {
        scale = plus(scale, factor.heaviest());
    }
    for (const Slot peer : neighbourhood_.peers()) {
        scale = std::max(scale, step_.word(peer).scale);
    }
    return std::max(scale, step_.word(own_slot).scale);
}

void MaxSumAgent::read_preferences(LocalCosts::Place place) {
    for (const Slot peer : costs_.constraints()[place].scope()) {
        if (peer == own_slot) {
            continue;
        }
        const std::span<const LocalCosts::Place> shared = costs_.shared_with(peer);
        const std::size_t size = costs_.domain_size(peer);
        const Numbers& weights = step_.word(peer).weights;
        if (weights.size() != shared.size() * size) {
            throw ProtocolError("a list of weights does not fit the shared constraints");
        }
        const auto nth =
            static_cast<std::size_t>(std::ranges::lower_bound(shared, place) - shared.begin());
        preferences_[peer] = std::span(weights).subspan(nth * size, size);
    }
}

void MaxSumAgent::decide(Turn& turn) {
    scale_ = step_.total().scale;
    std::ranges::transform(noise_, step_.total().weights, belief_.begin(), plus);
    const auto best = static_cast<std::size_t>(std::ranges::min_element(belief_) - belief_.begin());
    move_to(id_at<Value>(best), turn);
}

} // namespace discsp
