#pragma once

#include "algorithms/agent/agent_view.hpp"
#include "algorithms/agent/algorithm.hpp"
#include "algorithms/engine/least.hpp"
#include "algorithms/protocols/local_search/breakout.hpp"

#include <cstdint>
#include <vector>

namespace discsp {

/// Distributed breakout. In each round neighbours exchange their values, and then how much each
/// could improve. The one that could improve most moves. An agent in a quasi-local minimum, in
/// conflict where nobody nearby can improve, adds weight to the tuples that it violates.
///
/// From Yokoo and Hirayama, "Algorithms for Distributed Constraint Satisfaction: A Review",
/// Figure 9. Sound but incomplete: it cannot prove that there is no solution.
///
/// A counter of k at an agent means that, in one and the same round, no agent within k links was
/// in conflict. An agent whose counter covers its whole component has detected a solution, and
/// stops. Its neighbours then wait for it, and so all fall silent.
class DbaAgent {
public:
    struct Ok {
        Value value;

        static constexpr std::string_view name = "ok?";
        static constexpr std::tuple fields{field("value", &Ok::value)};
    };

    struct Improve {
        std::uint64_t improve;
        std::uint64_t eval;
        std::uint64_t counter;

        static constexpr std::string_view name = "improve";
        static constexpr std::tuple fields{field("improve", &Improve::improve),
                                           field("eval", &Improve::eval),
                                           field("counter", &Improve::counter)};
    };

    using Messages = MessageList<Ok, Improve>;

    struct Options {
        std::uint64_t most_rounds;

        static Options from(const Settings& settings);
    };

    DbaAgent(AgentSetup setup, const Options& options, Random random);

    void receive(AgentId from, Ok message);
    void receive(AgentId from, Improve message);
    void act(Outbox<Messages>& out);

private:
    enum class Mode : std::uint8_t { start, wait_ok, wait_improve, stopped };

    /// The `improve` messages of one round. A neighbour is never more than one step ahead.
    struct Offers {
        std::size_t count = 0;
        std::uint64_t best = 0;
        AgentId best_agent{};
        bool any_conflict = false;
        std::uint64_t least_counter = ~std::uint64_t{0};
    };

    using TupleKey = TupleWeights::Key;

    bool send_improve(Outbox<Messages>& out);
    void send_ok(Outbox<Messages>& out);
    std::uint64_t evaluate(Value value, Turn& turn, std::vector<TupleKey>* violated);
    [[nodiscard]] std::uint64_t my_improve() const;

    std::uint64_t rounds_left_;
    std::uint64_t distance_bound_;
    Random random_;
    std::uint32_t domain_size_;
    Value value_;
    std::vector<LocalConstraint> constraints_;
    AgentView agent_view_;
    TupleWeights weights_;

    Mode mode_ = Mode::start;
    std::size_t oks_ = 0;
    Offers offers_;
    std::uint64_t counter_ = 0;

    /// Whether a value or a weight has changed since these were worked out.
    bool must_evaluate_ = true;
    std::uint64_t current_eval_ = 0;
    std::vector<TupleKey> violated_;
    std::uint32_t next_value_ = 0;
    Least best_;
};

struct Dba {
    using Agent = DbaAgent;
    static Algorithm describe();
};

} // namespace discsp
