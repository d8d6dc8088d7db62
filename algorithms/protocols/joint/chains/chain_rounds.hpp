#pragma once

#include "algorithms/engine/annealing.hpp"
#include "algorithms/protocols/joint/party/party_state.hpp"

#include <deque>

namespace discsp::joint {

/// The coordinator's side of the chains: it starts each round, and rules on it. The lightest chain
/// wins if the whole plan is then no heavier, or by chance a little.
class ChainRounds {
public:
    /// `party` must outlive it. A round has `width` chains.
    ChainRounds(const PartyState& party, std::size_t width, double cost_step, Random random)
        : party_(party), width_(width), annealing_(cost_step), random_(random) {}

    /// The chains improve the plan, or if there is none they build one.
    void start(Outbox<Messages>& out);

    /// The chains build new plans near these values.
    void start_near(const SharedValues& values, Outbox<Messages>& out);

    void receive(ChainEnd message);
    void receive(Agreement message) { agreed_ = message.weight; }

    /// Rules, once every chain has ended.
    void act(Outbox<Messages>& out);

    [[nodiscard]] bool is_under_way() const { return !ends_.empty(); }
    [[nodiscard]] std::uint64_t rounds() const { return round_; }
    [[nodiscard]] std::size_t width() const { return width_; }
    [[nodiscard]] Weight best() const { return best_; }
    /// How many chains there have been since the best.
    [[nodiscard]] std::uint64_t chains_in_vain() const { return (round_ - best_round_) * width_; }

private:
    /// A way to start a chain.
    struct Recipe {
        std::size_t leader;
        std::uint64_t seed;
    };

    void send(Chain::Kind kind, const SharedValues& values, Outbox<Messages>& out);
    Recipe draw_recipe(Chain::Kind kind, std::size_t leader);
    void note_successes();
    void rule(std::uint64_t winner, Weight weight, Outbox<Messages>& out);

    const PartyState& party_;
    std::size_t width_;
    Annealing annealing_;
    Random random_;
    std::uint64_t round_ = 0;
    /// For each chain of the round that is under way.
    std::vector<std::optional<Weight>> ends_;
    std::vector<Recipe> tried_;
    Chain::Kind kind_ = Chain::resume;
    /// Of the latest chains that lowered the weight. Most chains are started as one of them was.
    std::deque<Recipe> successes_;
    /// Of the chain that has built the lightest plan anew.
    std::optional<Recipe> best_order_;
    Weight lightest_rebuilt_ = infinite;
    std::optional<Weight> agreed_;
    /// Of the plan that all have, and the most that the next may weigh.
    Weight weight_ = infinite;
    Weight limit_ = infinite;
    Weight best_ = infinite;
    std::uint64_t best_round_ = 0;
};

} // namespace discsp::joint
