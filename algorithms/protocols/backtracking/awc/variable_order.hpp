#pragma once

#include "algorithms/protocols/backtracking/awc/awc.hpp"
#include "algorithms/protocols/backtracking/awc/subscriptions.hpp"

#include <map>
#include <set>
#include <vector>

namespace discsp {

/// Weak-commitment search with a priority for each variable. An agent takes AWC's step for one of
/// its variables at a time, always the highest that may be in conflict with higher ones. It tells
/// other agents of values only once no such variable is left, so they never see its local detours.
///
/// From Yokoo and Hirayama, "Algorithms for Distributed Constraint Satisfaction: A Review", section
/// 6.1, where it is variable-ordering AWS. It keeps every nogood, and is complete as AWC is.
class VariableOrderAgent {
public:
    struct Ok {
        PartialAssignment values;
        Numbers priorities;

        static constexpr std::string_view name = "ok?";
        static constexpr std::tuple fields{field("assignments", &Ok::values),
                                           field("priorities", &Ok::priorities)};
    };

    using Messages = MessageList<Ok, NogoodMessage, AddLinks>;

    struct Options {
        std::optional<std::uint64_t> barrier;

        static Options from(const Settings& settings);
    };

    VariableOrderAgent(Team team, const Options& options, Random random);

    void receive(AgentId from, const Ok& message);
    void receive(AgentId from, NogoodMessage message);
    void receive(AgentId from, const AddLinks& message);
    void act(Outbox<Messages>& out);

    [[nodiscard]] std::size_t stored_nogoods() const {
        std::size_t count = 0;
        for (const auto& entry : variables_) {
            count += entry.second.stored_nogoods();
        }
        return count;
    }

private:
    /// Higher ones come first.
    struct Standing {
        std::uint64_t priority;
        AgentId variable;

        bool operator<(const Standing& other) const {
            return priority != other.priority ? priority > other.priority
                                              : variable < other.variable;
        }
    };

    struct ForeignVariable {
        AwcAgent::Ok last{no_value, 0};
        std::vector<AgentId> listeners;
    };

    void wake(AgentId variable);
    void tell(AgentId listener, AgentId variable, AwcAgent::Ok news);
    void share_out(const NogoodMessage& message);
    void link(AgentId listener, AgentId variable);
    void step(AgentId variable, Outbox<AwcAgent::Messages>& aside, Outbox<Messages>& out);

    Subscriptions subscriptions_;
    std::map<AgentId, AwcAgent> variables_;
    std::map<AgentId, ForeignVariable> foreign_;
    std::set<Standing> unsettled_;
    std::vector<NogoodMessage> received_;
};

struct AwcVariableOrder {
    using Agent = VariableOrderAgent;
    static Algorithm describe();
};

} // namespace discsp
