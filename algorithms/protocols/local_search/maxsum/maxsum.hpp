#pragma once

#include "algorithms/protocols/local_search/maxsum/factor.hpp"
#include "algorithms/protocols/local_search/round_search.hpp"

namespace discsp {

/// Max-Sum, here minimising. Variables and constraints tell each other what each value would weigh
/// in their part of the factor graph, and a variable takes the value with the least sum. Damping
/// mixes each message with the one before, without which a graph with cycles seldom settles.
///
/// From Farinelli, Rogers, Petcu and Jennings, "Decentralised Coordination of Low-Power Embedded
/// Devices Using the Max-Sum Algorithm", and Cohen and Zivan, "Max-sum Revisited: The Real Power of
/// Damping". Sound, incomplete and anytime. All agents of a constraint know it, so each works out
/// its message to itself, and it is those messages that are damped. Small random preferences break
/// ties. A forbidden tuple weighs several times the costs of any one agent, not infinitely much.
class MaxSumAgent : public RoundSearch {
public:
    struct ToFactors {
        Value value;
        /// The most that the soft constraints of one agent weigh, of all that it has heard of.
        Weight scale;
        /// A peer gets a list for each shared constraint, without what that one said. A copy gets
        /// one, with everything.
        Numbers weights;

        static constexpr std::string_view name = "q";
        static constexpr std::tuple fields{field("value", &ToFactors::value),
                                           field("scale", &ToFactors::scale),
                                           field("weights", &ToFactors::weights)};
    };

    /// The sum of what the constraints at one agent say of each value.
    struct FromFactors {
        Weight scale;
        Numbers weights;

        void merge(const FromFactors& other);

        static constexpr std::string_view name = "r";
        static constexpr std::tuple fields{field("scale", &FromFactors::scale),
                                           field("weights", &FromFactors::weights)};
    };

    using Messages = MessageList<ToFactors, FromFactors, Subtotal, Ruling>;

    struct Options {
        std::optional<std::uint64_t> patience;
        /// The share of the last message that is kept.
        double damping;

        static Options from(const Settings& settings);
    };

    MaxSumAgent(const AgentSetup& setup, const Options& options, Random random);

    using RoundSearch::receive;
    void receive(AgentId from, ToFactors message) {
        step_.receive(neighbourhood_, from, std::move(message));
    }
    void receive(AgentId from, FromFactors message) {
        step_.receive(neighbourhood_, from, std::move(message));
    }
    void act(Outbox<Messages>& out);

private:
    [[nodiscard]] ToFactors tell(const ToFactors& own, Slot peer) const;
    std::optional<FromFactors> listen(Turn& turn);
    Weight learn_scale();
    void read_preferences(LocalCosts::Place place);
    void decide(Turn& turn);

    double damping_;
    IdVector<LocalCosts::Place, FactorNode> factors_;
    RoundStep<ToFactors, FromFactors> step_;
    /// Its random preferences, and those with all that the constraints have said.
    Numbers noise_;
    Numbers belief_;
    Weight scale_ = 0;
    FactorNode::Preferences preferences_;
};

struct MaxSum {
    using Agent = MaxSumAgent;
    static Algorithm describe();
};

} // namespace discsp
