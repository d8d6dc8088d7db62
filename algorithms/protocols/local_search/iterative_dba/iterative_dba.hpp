#pragma once

#include "algorithms/agent/agent_view.hpp"
#include "algorithms/agent/algorithm.hpp"
#include "algorithms/protocols/local_search/breakout.hpp"

#include <map>
#include <vector>

namespace discsp {

/// Iterative distributed breakout: breakout in stages, each with a lower target for the number of
/// constraints that any one agent may see broken. An agent below the target counts as free of
/// conflict. When the counters show that all are, that state is the best so far, and the next
/// target spreads with the `improve` messages. Sound but incomplete.
///
/// From Yokoo and Hirayama, "Algorithms for Distributed Constraint Satisfaction: A Review", section
/// 6.2.2. The count is a real agent's, so one actor has all its variables, and moves one in a
/// round.
class IterativeDbaAgent {
public:
    struct Ok {
        /// Those of the sender's variables that the receiver has constraints on.
        PartialAssignment values;

        static constexpr std::string_view name = "ok?";
        static constexpr std::tuple fields{field("values", &Ok::values)};
    };

    struct Improve {
        std::uint64_t improve;
        std::uint64_t eval;
        std::uint64_t counter;
        std::uint64_t stage;
        std::uint64_t target;
        /// The largest count within `counter` links, which becomes the next target.
        std::uint64_t worst;

        static constexpr std::string_view name = "improve";
        static constexpr std::tuple fields{
            field("improve", &Improve::improve), field("eval", &Improve::eval),
            field("counter", &Improve::counter), field("stage", &Improve::stage),
            field("target", &Improve::target),   field("worst", &Improve::worst)};
    };

    using Messages = MessageList<Ok, Improve>;

    struct Options {
        /// In one stage.
        std::uint64_t most_rounds;

        static Options from(const Settings& settings);
    };

    IterativeDbaAgent(Team team, const Options& options, Random random);

    void receive(AgentId from, const Ok& message);
    void receive(AgentId from, Improve message);
    void act(Outbox<Messages>& out);

private:
    enum class Mode : std::uint8_t { start, wait_ok, wait_improve, finishing, stopped };

    /// One of its own variables. They have the first slots, in the same order.
    struct Member {
        std::uint32_t domain_size;
        /// Places in `constraints_`.
        std::vector<std::size_t> constraints;
    };

    /// What some broken constraints come to.
    struct Load {
        std::uint64_t hard = 0;
        std::uint64_t soft = 0;
        std::uint64_t weighted = 0;

        [[nodiscard]] Weight distance() const { return hard > 0 ? infinite : soft; }
    };

    /// A pass through all moves, which may take several turns.
    struct Survey {
        Load current;
        std::vector<std::size_t> broken;
        std::vector<TupleWeights::Key> tuples;
        std::size_t member = 0;
        std::uint32_t value = 0;
        std::uint64_t best_eval = 0;
        std::uint64_t ties = 0;
        Condition best_move{};
    };

    void enrol(const LocalProblem& problem);
    void add(Load& load, std::size_t place) const;
    [[nodiscard]] std::uint64_t eval_of(const Load& load) const;
    void try_move(Survey& survey, Turn& turn);
    void survey_step(Outbox<Messages>& out);
    void end_round(Outbox<Messages>& out);
    void follow_target(Turn& turn);
    [[nodiscard]] bool suffices(const Improve& offer) const;
    void send_improve(Outbox<Messages>& out) const;
    void keep_as_best(Turn& turn) const;
    void send_ok(Outbox<Messages>& out);

    std::uint64_t most_rounds_;
    std::uint64_t distance_bound_;
    Random random_;
    std::shared_ptr<const RunContext> context_;
    AgentView agent_view_;
    std::vector<Member> members_;
    std::vector<LocalConstraint> constraints_;
    /// For each neighbouring host, the members that it has constraints on.
    std::map<AgentId, std::vector<Slot>> audiences_;
    TupleWeights weights_;

    Mode mode_ = Mode::start;
    std::uint64_t rounds_ = 0;
    std::size_t oks_ = 0;
    std::vector<std::pair<AgentId, Improve>> offers_;
    std::optional<Survey> survey_;
    /// What it last offered, or will offer next.
    Improve own_;
};

struct IterativeDba {
    using Agent = IterativeDbaAgent;
    static Algorithm describe();
};

} // namespace discsp
