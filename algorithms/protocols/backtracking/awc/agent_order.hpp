#pragma once

#include "algorithms/agent/agent_view.hpp"
#include "algorithms/agent/algorithm.hpp"
#include "algorithms/engine/local_solver.hpp"
#include "algorithms/protocols/backtracking/awc/priority_barrier.hpp"
#include "algorithms/protocols/backtracking/awc/subscriptions.hpp"

#include <deque>
#include <map>
#include <optional>
#include <unordered_set>
#include <vector>

namespace discsp {

/// Weak-commitment search with a priority for each agent. An agent searches for a solution of its
/// local problem that suits the agents above it, and tries first the values that trouble the fewest
/// below. If there is none it sends a nogood, of just the variables to blame, and rises.
///
/// From Yokoo and Hirayama, "Algorithms for Distributed Constraint Satisfaction: A Review", section
/// 6.1, where it is agent-ordering AWS. The review leaves the ordering heuristic open, and ours is
/// AWC's. It keeps every nogood and rises only on a new one, so it is complete as AWC is.
class AgentOrderAgent {
public:
    struct Ok {
        PartialAssignment values;
        std::uint64_t priority;

        static constexpr std::string_view name = "ok?";
        static constexpr std::tuple fields{field("assignments", &Ok::values),
                                           field("priority", &Ok::priority)};
    };

    using Messages = MessageList<Ok, NogoodMessage, AddLinks>;

    struct Options {
        std::optional<std::uint64_t> barrier;

        static Options from(const Settings& settings);
    };

    AgentOrderAgent(const Team& team, const Options& options, Random random);

    void receive(AgentId from, const Ok& message);
    void receive(AgentId from, NogoodMessage message);
    void receive(AgentId from, const AddLinks& message);
    void act(Outbox<Messages>& out);

    [[nodiscard]] std::size_t stored_nogoods() const { return recorded_.size(); }

private:
    /// What a constraint or a nogood means to the agent, given its view.
    enum class Force : std::uint8_t { none, wish, must };

    [[nodiscard]] bool is_own(Slot slot) const { return index_of(slot) < domain_sizes_.size(); }
    [[nodiscard]] bool is_higher(Slot slot) const;
    [[nodiscard]] Force force_of(const LocalConstraint& constraint) const;

    Slot slot_for(AgentId variable);
    void adopt(const LocalProblem& member);
    void record(const Nogood& nogood);
    void check_agent_view(Turn& turn);
    void take(const SlotValues& solution, Turn& turn);
    void backtrack(const LocalSolver& failed, Outbox<Messages>& out);

    Subscriptions subscriptions_;
    PriorityBarrier barrier_;
    Random random_;
    /// Its own variables have the first slots.
    AgentView agent_view_;
    std::vector<std::uint32_t> domain_sizes_;
    std::uint64_t priority_ = 0;
    std::map<AgentId, std::uint64_t> priorities_;

    /// The constraints among its own variables, which every local solution meets.
    std::vector<LocalConstraint> inner_;
    /// The others, and then the nogoods. They stay in place, since a search points to them.
    std::deque<LocalConstraint> outer_;
    std::vector<Nogood> received_;
    std::unordered_set<Nogood, NogoodHash> recorded_;
    std::unordered_set<Nogood, NogoodHash> sent_;

    bool must_recheck_ = true;
    /// Whether it needs a new local solution even if nothing higher objects.
    bool must_choose_ = true;
    std::optional<LocalSolver> search_;
};

struct AwcAgentOrder {
    using Agent = AgentOrderAgent;
    static Algorithm describe();
};

} // namespace discsp
