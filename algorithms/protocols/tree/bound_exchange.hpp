#pragma once

#include "algorithms/core/sharing_graph.hpp"
#include "algorithms/engine/weight_rows.hpp"
#include "algorithms/protocols/tree/bound_messages.hpp"
#include "algorithms/protocols/tree/subtree_bounds.hpp"
#include "algorithms/protocols/tree/subtree_solutions.hpp"
#include "algorithms/protocols/tree/tree_place.hpp"

namespace discsp {

/// The setting `heuristic`, which chooses where lower bounds start.
Setting heuristic_setting();

/// All that Adopt and BnB-ADOPT share: values and thresholds go down a pseudo-tree, and bounds on
/// subtrees come up. They differ in when an agent changes its value, and in what a threshold means.
///
/// A message is sent only if it differs from the last one to that agent, counters included. That
/// loses nothing. An agent drops or forgets a message only for a newer counter, which the sender
/// is bound to hear of too, and then it writes again.
class BoundExchange {
public:
    using Messages = bounding::Messages;

    /// The tree. Only where values may be gathered does it tell the number of agents.
    static IdVector<AgentId, Briefing> brief(const SharingGraph& graph);

    struct Options {
        bool has_heuristic;

        static Options from(const Settings& settings);
    };

    BoundExchange(AgentSetup setup, const Options& options, Random random);

    void receive(AgentId from, bounding::Separator message);
    void receive(AgentId from, const bounding::NewValue& message);
    void receive(AgentId from, const bounding::Threshold& message);
    void receive(AgentId from, const bounding::CostBounds& message);
    void receive(AgentId from, const bounding::Terminate& message);
    void receive(AgentId from, const bounding::Keep& message);
    void receive(AgentId from, bounding::Kept message);

protected:
    /// Brings the bounds up to date, and ends the search if they allow it. False unless the agent
    /// is searching.
    bool catch_up(Outbox<Messages>& out);

    void take(Value value, Outbox<Messages>& out);
    void send_threshold(std::size_t child, Weight threshold, Outbox<Messages>& out);
    void send_cost(Outbox<Messages>& out);

    [[nodiscard]] Value value() const { return value_; }
    [[nodiscard]] std::size_t children() const { return place_.children().size(); }
    [[nodiscard]] const SubtreeBounds& bounds() const { return bounds_; }
    [[nodiscard]] const Goal& goal() const { return goal_; }
    [[nodiscard]] bool is_root() const { return !place_.parent(); }

    /// Whether an ancestor's value has changed since this agent last took one.
    [[nodiscard]] bool has_new_context() const { return has_new_context_; }

    /// The parent's threshold for the current context, if it has come.
    [[nodiscard]] std::optional<Weight> given_threshold() const { return threshold_; }

    /// The upper bound at which to stop. The root has one, and so has whoever was told to
    /// terminate. While the search goes on it lies in `[lb, ub)`.
    [[nodiscard]] std::optional<Weight> target() const;

private:
    enum class Stage : std::uint8_t { waiting, searching, finishing, done };

    void survey(Outbox<Messages>& out);
    Numbers floors_for_parent(Turn& turn);
    void update_bounds(Outbox<Messages>& out);
    void terminate(Outbox<Messages>& out);

    /// The one behind the overall upper bound, which must be finite.
    SubtreeSolutions::SolutionId store_solution();
    void recall_value(Turn& turn) const;

    void learn(Slot slot, Value value, std::uint64_t counter);
    /// Whether `context` agrees with the agent's own once the newer values are taken from it.
    bool merge(const PartialAssignment& context, const Numbers& counters,
               std::span<const Slot> slots);
    void expect_from_parent(AgentId from) const;
    [[nodiscard]] Numbers counters_of(std::span<const Slot> slots) const;

    Goal goal_;
    bool has_heuristic_;
    Value value_;
    SubtreeBounds bounds_;
    SubtreeSolutions solutions_;
    TreePlace place_;
    std::vector<WeightRows> enforced_;
    /// The children whose separators hold each slot.
    IdVector<Slot, std::vector<std::size_t>> dependants_;

    Stage stage_ = Stage::waiting;
    SlotValues context_;
    IdVector<Slot, std::uint64_t> counters_;
    bool has_new_context_ = true;
    /// Empty while out of date.
    Numbers local_costs_;
    std::optional<Weight> threshold_;
    /// What each child and the parent were last sent, or nothing if the counters have moved since.
    std::vector<std::optional<Weight>> allotted_;
    std::optional<Bracket> reported_;
};

} // namespace discsp
