#pragma once

#include "algorithms/agent/algorithm.hpp"
#include "algorithms/protocols/tree/dpop/elimination.hpp"

#include <memory>

namespace discsp {

/// Dynamic programming on a pseudo-tree. Each agent sends its parent the least weight of its
/// subtree for every combination of its separator's values, and then the best values go down. An
/// agent whose table would be too large is instead asked for one part at a time, given values for a
/// cycle cutset. Sound and complete, in time exponential in the induced width and the cutset.
///
/// From Petcu and Faltings, "A Scalable Method for Multiagent Constraint Optimization" and
/// "MB-DPOP: A New Memory-Bounded Algorithm for Distributed Optimization". Here the bound is on the
/// memory of all agents together. A member of the cutset is enumerated by the lowest agent that has
/// room for it, or by itself, and not always by the root of a cluster.
class DpopAgent {
public:
    using Messages = dpop::Messages;

    struct Options {
        /// The most weights that the tables of all agents may hold.
        double memory_cells;

        static Options from(const Settings& settings);
    };

    DpopAgent(AgentSetup setup, const Options& options, Random random);

    void receive(AgentId from, const dpop::Separator& message);
    void receive(AgentId from, const dpop::Limit& message);
    void receive(AgentId from, const dpop::Cutset& message);
    void receive(AgentId from, const dpop::Context& message);
    void receive(AgentId from, dpop::Util message);
    void receive(AgentId from, const dpop::Values& message);
    void act(Outbox<Messages>& out);

private:
    enum class Stage : std::uint8_t {
        surveying,
        awaiting_limit,
        given_limit,
        awaiting_cutsets,
        idle,
        sending_whole, ///< its one table
        sending_part,  ///< the table for a context
        deciding,
        done,
    };

    void survey(Outbox<Messages>& out);
    void cut(Outbox<Messages>& out);
    void begin(Stage stage, const PartialAssignment& context);
    void send_pieces(Outbox<Messages>& out);
    void decide(Outbox<Messages>& out);
    /// Whether a solution can still be good enough.
    bool prove(Weight bound, Turn& turn) const;

    void expect_from_parent(AgentId from, Stage stage) const;
    Bucket& bucket();

    Goal goal_;
    double memory_cells_;
    Value value_;
    /// The bucket and the elimination refer to it.
    std::unique_ptr<TreePlace> place_;
    std::unique_ptr<Bucket> bucket_;
    std::unique_ptr<Elimination> elimination_;

    Stage stage_ = Stage::surveying;
    CellDemand demand_;
    std::uint64_t limit_ = 0;
    /// The least cell that it has sent.
    Weight least_ = infinite;
};

struct Dpop {
    using Agent = DpopAgent;
    static Algorithm describe();
};

} // namespace discsp
