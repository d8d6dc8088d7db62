#pragma once

#include "algorithms/protocols/local_search/round_search.hpp"

namespace discsp {

/// The distributed stochastic algorithm. In each round neighbours exchange their values, and each
/// may move to its best other value. It does so only with some probability, which is all that keeps
/// neighbours from undoing each other's moves. Variant A moves only to gain, B also for no gain if
/// it has a cost, and C for no gain in any case.
///
/// From Zhang, Wang, Xing and Wittenburg, "Distributed stochastic search and distributed breakout".
/// Sound, incomplete and anytime. Values are sent in every round, and not only when they change,
/// because the rounds have no clock.
class DsaAgent : public RoundSearch {
public:
    using Messages = MessageList<CurrentValue, Penalties, Subtotal, Ruling>;

    enum class Variant : std::uint8_t { a, b, c };

    struct Options {
        std::optional<std::uint64_t> patience;
        Variant variant;
        std::uint64_t move_percent;

        static Options from(const Settings& settings);
    };

    DsaAgent(const AgentSetup& setup, const Options& options, Random random);

    using RoundSearch::receive;
    void receive(AgentId from, CurrentValue message) {
        survey_.receive(neighbourhood_, from, message);
    }
    void receive(AgentId from, Penalties message) {
        survey_.receive(neighbourhood_, from, std::move(message));
    }
    void act(Outbox<Messages>& out);

private:
    void decide(Turn& turn);
    [[nodiscard]] bool allows(Penalty gain) const;

    Variant variant_;
    std::uint64_t percent_;
    Survey survey_;
};

struct Dsa {
    using Agent = DsaAgent;
    static Algorithm describe();
};

} // namespace discsp
