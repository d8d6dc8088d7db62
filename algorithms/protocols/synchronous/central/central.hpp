#pragma once

#include "algorithms/agent/algorithm.hpp"
#include "algorithms/core/subproblems.hpp"
#include "algorithms/protocols/synchronous/central/central_search.hpp"

#include <memory>

namespace discsp {

/// Centralised search, the baseline that distributed search is measured against. Every agent
/// sends its part of the problem to a leader, who solves the whole alone and sends each its values.
/// Sound and complete.
///
/// From Yokoo, Durfee, Ishida and Kuwabara, "Distributed Constraint Satisfaction for Formalizing
/// Distributed Problem Solving", sections 3.1 and 4. The leader is not elected: it is the owner of
/// the first variable in the order.
class CentralAgent {
public:
    struct Part {
        Subproblems subproblems;

        static constexpr std::string_view name = "part";
        static constexpr std::tuple fields{field("dossier", &Part::subproblems)};
    };

    struct Decision {
        PartialAssignment values;

        static constexpr std::string_view name = "decision";
        static constexpr std::tuple fields{field("assignments", &Decision::values)};
    };

    using Messages = MessageList<Part, Decision>;

    struct Options {
        /// Whether the leader uses engines, and does not backjump.
        bool has_engines;

        static Options from(const Settings& settings);
    };

    CentralAgent(Team team, const Options& options, Random random);

    void receive(AgentId from, Part message);
    void receive(AgentId from, Decision message);
    void act(Outbox<Messages>& out);

private:
    static constexpr AgentId leader{0};

    void lead(Outbox<Messages>& out);
    void hand_out(const IdVector<AgentId, Value>& values, Outbox<Messages>& out);

    AgentId self_;
    std::shared_ptr<const RunContext> context_;
    Options options_;
    Random random_;
    /// Its own part until that is sent, and its own values until they are taken.
    Subproblems unsent_;
    PartialAssignment decided_;

    IdVector<AgentId, LocalProblem> gathered_;
    std::size_t missing_ = 0;
    std::unique_ptr<CentralSearch> search_;
};

struct Central {
    using Agent = CentralAgent;
    static Algorithm describe();
};

struct Pooled {
    using Agent = CentralAgent;
    static Algorithm describe();
};

} // namespace discsp
