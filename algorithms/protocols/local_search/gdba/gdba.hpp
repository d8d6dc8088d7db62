#pragma once

#include "algorithms/protocols/local_search/gain_search.hpp"

namespace discsp {

/// Generalised distributed breakout: MGM on costs that each agent scales for itself. Where nobody
/// nearby can gain, an agent raises the multiplier of each constraint that is not at its least
/// cost, until a move pays again. The best state is judged by the true costs.
///
/// From Okamoto, Zivan and Nahon, "Distributed Breakout: Beyond Satisfaction": multiplicative,
/// non-minimum, and for a row or a table. Sound, incomplete and anytime. We halve the multipliers
/// now and then. We give hard constraints a price, so that the search can cross states that break
/// some, and raise the other costs only while the tracker finds none broken. A copy breaks out by
/// the bids that it hears.
class GdbaAgent : public GainSearch {
public:
    struct Options {
        std::optional<std::uint64_t> patience;
        std::optional<std::uint64_t> forgets_one_in;
        bool prices_hard;
        bool raises_by_row;

        static Options from(const Settings& settings);
    };

    GdbaAgent(const AgentSetup& setup, const Options& options, Random random);

    void act(Outbox<Messages>& out);

private:
    struct Modifier {
        /// One for the whole table, or one for each of the agent's values.
        std::vector<std::uint64_t> multipliers;

        std::uint64_t& multiplier(std::size_t value) {
            return multipliers[multipliers.size() == 1 ? 0 : value];
        }
    };

    bool run_steps(Outbox<Messages>& out);
    Penalties effective_costs(Turn& turn);
    GainBid bid();
    Penalties priced(const Penalties& costs);
    void forget();
    void break_out();

    std::optional<std::uint64_t> forgets_one_in_;
    bool prices_hard_;
    int dropped_bits_ = 0;
    /// What a broken constraint then weighs: more than any value did in the first round.
    std::optional<Weight> price_;
    IdVector<LocalCosts::Place, Modifier> modifiers_;
};

struct Gdba {
    using Agent = GdbaAgent;
    static Algorithm describe();
};

} // namespace discsp
