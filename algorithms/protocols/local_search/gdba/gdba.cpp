#include "algorithms/protocols/local_search/gdba/gdba.hpp"

#include <algorithm>
#include <bit>
#include <cstdlib>

namespace discsp {
namespace {

/// It stops well short of the sign bit, to leave room for sums.
Weight capped_product(Weight weight, std::uint64_t factor) {
    constexpr Weight cap = Weight{1} << 56U;
    Weight product = 0;
    return __builtin_mul_overflow(weight, factor, &product) ? cap : std::min(product, cap);
}

/// Decimal costs may be weighed to the last bit of a double, which would leave the multipliers no
/// room. All agents have one scale, so all drop the same bits.
int bits_to_drop(const CostScale* scale) {
    constexpr int bits_kept = 48;
    if (scale == nullptr || scale->is_plain()) {
        return 0;
    }
    const auto heaviest = static_cast<Weight>(std::abs(scale->steps_in(Cost(scale->largest))));
    return std::max(static_cast<int>(std::bit_width(heaviest)) - bits_kept, 0);
}

} // namespace

Algorithm Gdba::describe() {
    return describe_round_search(
        "gdba", "generalised distributed breakout, an anytime local search",
        {{"scope",
          {"row", "table"},
          "raise a constraint's costs for the current value, or for all"},
         {"hard", {"priced", "first"}, "let raised costs outweigh a hard constraint, or never"},
         {"forget", {"never"}, "halve the multipliers at one breakout in N", 1, 300}},
        1000);
}

GdbaAgent::Options GdbaAgent::Options::from(const Settings& settings) {
    return {settings.number("patience"), settings.number("forget"), settings.is("hard", "priced"),
            settings.is("scope", "row")};
}

GdbaAgent::GdbaAgent(const AgentSetup& setup, const Options& options, Random random)
    : GainSearch(setup, options.patience, random), forgets_one_in_(options.forgets_one_in),
      prices_hard_(options.prices_hard) {
    const std::size_t multipliers = options.raises_by_row ? costs_.domain_size() : 1;
    for (const LocalConstraint& constraint : costs_.constraints()) {
        modifiers_.add({std::vector<std::uint64_t>(multipliers, 1)});
        dropped_bits_ = std::max(dropped_bits_, bits_to_drop(constraint.weighting().scale.get()));
    }
}

void GdbaAgent::act(Outbox<Messages>& out) {
    play(
        out, [&] { return run_steps(out); },
        [&] {
            if (contest_.word(own_slot).is_empty() && contest_.total().is_empty()) {
                break_out();
            } else if (neighbourhood_.decides() && contest_.is_won()) {
                move_to(move_->value, out);
            }
            survey_.advance();
            contest_.advance();
        });
}

bool GdbaAgent::run_steps(Outbox<Messages>& out) {
    const auto speak = [&] { return CurrentValue{value_}; };
    const auto digest = [&] {
        return observe(survey_, out) ? std::optional(effective_costs(out)) : std::nullopt;
    };
    return survey_.run(neighbourhood_, out, speak, digest) &&
           contest_.run(neighbourhood_, out, [&] { return bid(); });
}

Penalties GdbaAgent::effective_costs(Turn& turn) {
    Penalties costs = Penalties::zeros(costs_.domain_size());
    for (const LocalCosts::Place place : modifiers_.ids()) {
        Modifier& modifier = modifiers_[place];
        const std::span<const Weight> row = costs_.row(place);
        for (std::size_t value = 0; value < row.size(); ++value) {
            const Penalty cost = Penalty::of(row[value]);
            const std::uint64_t multiplier = modifier.multiplier(value);
            costs.add(value, {cost.broken * multiplier,
                              capped_product(cost.weight >> dropped_bits_, multiplier)});
        }
    }
    turn.spend(0, modifiers_.size() * costs.size());
    return costs;
}

GainBid GdbaAgent::bid() {
    move_ =
        BestMove::among(prices_hard_ ? priced(survey_.total()) : survey_.total(), value_, random_);
    return GainBid::for_move(move_, Penalty::of(1), neighbourhood_.self(), random_);
}

Penalties GdbaAgent::priced(const Penalties& costs) {
    if (!price_) {
        price_ = 1;
        for (std::size_t value = 0; value < costs.size(); ++value) {
            price_ = std::max(*price_, plus(costs[value].weight, 1));
        }
    }
    Penalties weights = Penalties::zeros(costs.size());
    for (std::size_t value = 0; value < costs.size(); ++value) {
        weights.add(value, {0, costs[value].weight + capped_product(*price_, costs[value].broken)});
    }
    return weights;
}

/// Multipliers that only grew would let each raise matter less, until the search stood still.
void GdbaAgent::forget() {
    for (Modifier& modifier : modifiers_) {
        for (std::uint64_t& multiplier : modifier.multipliers) {
            multiplier -= multiplier / 2;
        }
    }
}

void GdbaAgent::break_out() {
    if (forgets_one_in_ && random_.one_in(*forgets_one_in_)) {
        forget();
    }
    const bool raises_soft = !prices_hard_ || tracker().was_feasible();
    for (const LocalCosts::Place place : modifiers_.ids()) {
        const Weight weight = costs_.row(place)[index_of(value_)];
        if (weight == infinite || (raises_soft && weight > 0)) {
            ++modifiers_[place].multiplier(index_of(value_));
        }
    }
}

} // namespace discsp
