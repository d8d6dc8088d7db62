#pragma once

#include "algorithms/core/range_set.hpp"
#include "algorithms/agent/replicas/shared_variables.hpp"
#include "algorithms/agent/replicas/mas_options.hpp"

namespace discsp {

/// The seats and the first links of a search over shared variables. It follows from the agenda, so
/// each station works out the same one.
///
/// The ids of a run are the variables, then the *speakers* in their first order, and then the
/// system agent. Only the last two kinds are actors. A speaker is one replica of a member. All
/// coarsest replicas come first, and so on tier by tier, and reordering stays within a tier.
///
/// A member that constrains a variable which it may not modify can only accept or refuse what is
/// proposed, and may find a set partly good. So the variable's last modifier *pins* it to one
/// value. If that one may come later than the member, the member gets one more exact replica, in a
/// last tier. No constraint is ever moved.
class Forum {
public:
    struct Topic {
        std::vector<MemberId> modifiers;
        /// All who hear its proposals from the start.
        std::vector<MemberId> audience;
        std::optional<AgentId> pinner;
    };

    struct Delegation {
        std::vector<AgentId> variables;
        std::vector<AgentId> replicas;
    };

    /// `accepted` goes to the parent: the nearest earlier speaker that shares a variable, or else
    /// the system agent. So is that of one too deep in the tree, since products grow on their way
    /// up.
    struct Speaker {
        MemberId member;
        std::size_t tier;
        AgentId parent;
        std::vector<AgentId> children;
        std::size_t depth = 0;
    };

    Forum(Agenda agenda, Procedure procedure);

    [[nodiscard]] const Agenda& agenda() const { return agenda_; }
    [[nodiscard]] const Procedure& procedure() const { return procedure_; }

    [[nodiscard]] AgentId first_speaker() const { return id_at<AgentId>(topics_.size()); }
    [[nodiscard]] std::size_t speakers() const { return speakers_.size() - 1; }
    [[nodiscard]] AgentId system_agent() const {
        return id_at<AgentId>(topics_.size() + speakers());
    }
    [[nodiscard]] bool is_speaker(AgentId id) const {
        return id >= first_speaker() && id < system_agent();
    }

    /// Without members there is no system agent either.
    [[nodiscard]] std::size_t seats() const {
        return delegations_.empty() ? 0 : index_of(system_agent()) + 1;
    }

    /// The member at whose station a seat is. The first one hosts the system agent.
    [[nodiscard]] MemberId host_of(AgentId seat) const {
        return seat < first_speaker() ? agenda_.variables[seat].owner : speaker(seat).member;
    }

    /// A speaker's id stands for its cost variable, which may take any finite weight.
    [[nodiscard]] ValueSet domain(AgentId variable) const {
        return {0, variable < first_speaker() ? agenda_.variables[variable].domain_size
                                              : RangeSet::endless};
    }

    [[nodiscard]] const Topic& topic(AgentId variable) const { return topics_[variable]; }
    [[nodiscard]] const IdVector<MemberId, Delegation>& delegations() const { return delegations_; }

    /// The system agent has an entry too, for its children.
    [[nodiscard]] const Speaker& speaker(AgentId id) const {
        return speakers_[index_of(id) - topics_.size()];
    }

    [[nodiscard]] bool may_modify(MemberId member, AgentId variable) const;

    /// Whether the member's first exact replica can enforce a constraint on it in every order.
    [[nodiscard]] bool is_in_reach(MemberId member, AgentId variable) const;

private:
    void open_topic(AgentId variable, const std::vector<MemberId>& constrainers);
    void seat(MemberId member, std::size_t tier, IdVector<AgentId, std::optional<AgentId>>& last);
    [[nodiscard]] AgentId exact_replica(MemberId member) const;

    Agenda agenda_;
    Procedure procedure_;
    IdVector<AgentId, Topic> topics_;
    IdVector<MemberId, Delegation> delegations_;
    std::vector<Speaker> speakers_;
};

} // namespace discsp
