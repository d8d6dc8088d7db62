#include "algorithms/agent/replicas/replica_layout.hpp"

#include "problems/support/sorted.hpp"

#include <algorithm>
#include <utility>

namespace discsp {

Forum::Forum(Agenda agenda, Procedure procedure)
    : agenda_(std::move(agenda)), procedure_(procedure), topics_(agenda_.variables.size()),
      delegations_(agenda_.members.size()) {
    IdVector<AgentId, std::vector<MemberId>> constrainers(topics_.size());
    for (const MemberId member : delegations_.ids()) {
        for (const AgentId variable : agenda_.members[member].constrained) {
            constrainers[variable].push_back(member);
        }
    }
    for (const AgentId variable : topics_.ids()) {
        open_topic(variable, constrainers[variable]);
    }

    IdVector<AgentId, std::optional<AgentId>> last_to_hear(topics_.size());
    for (std::size_t tier = 0; tier <= procedure_.replicas; ++tier) {
        for (const MemberId member : delegations_.ids()) {
            const auto is_reached = [&](AgentId variable) { return is_in_reach(member, variable); };
            if (tier < procedure_.replicas ||
                !std::ranges::all_of(agenda_.members[member].alone, is_reached)) {
                seat(member, tier, last_to_hear);
            }
        }
    }
    speakers_.push_back({MemberId{0}, 0, AgentId{0}, {}});
    for (std::size_t place = 0; place < speakers(); ++place) {
        const auto id = id_at<AgentId>(topics_.size() + place);
        AgentId& parent = speakers_[place].parent;
        parent = parent == id ? system_agent() : parent;
        speakers_[index_of(parent) - topics_.size()].children.push_back(id);
    }
}

void Forum::open_topic(AgentId variable, const std::vector<MemberId>& constrainers) {
    const Agenda::Variable& declared = agenda_.variables[variable];
    Topic& topic = topics_[variable];
    topic.audience = constrainers;
    topic.audience.push_back(declared.owner);
    topic.audience.insert(topic.audience.end(), declared.modifiers.begin(),
                          declared.modifiers.end());
    sort_and_drop_repeats(topic.audience);
    for (const MemberId member : topic.audience) {
        delegations_[member].variables.push_back(variable);
    }

    topic.modifiers = declared.modifiers.empty() ? topic.audience : declared.modifiers;
    sort_and_drop_repeats(topic.modifiers);
    if (procedure_.only_owners_modify) {
        topic.modifiers = {may_modify(declared.owner, variable) ? declared.owner
                                                                : declared.modifiers.front()};
    }
    if (!std::ranges::includes(topic.modifiers, constrainers)) {
        topic.pinner = exact_replica(topic.modifiers.back());
    }
}

/// A root is its own parent, until the last id is known.
void Forum::seat(MemberId member, std::size_t tier,
                 IdVector<AgentId, std::optional<AgentId>>& last) {
    const auto id = id_at<AgentId>(topics_.size() + speakers_.size());
    std::optional<AgentId> nearest;
    for (const AgentId variable : delegations_[member].variables) {
        nearest = std::max(nearest, std::exchange(last[variable], id));
    }
    delegations_[member].replicas.push_back(id);
    constexpr std::size_t most_depth = 32;
    const std::size_t depth = nearest ? (speaker(*nearest).depth + 1) % most_depth : 0;
    speakers_.push_back({member, tier, depth > 0 ? *nearest : id, {}, depth});
}

AgentId Forum::exact_replica(MemberId member) const {
    return id_at<AgentId>(topics_.size() + (procedure_.replicas - 1) * delegations_.size() +
                          index_of(member));
}

bool Forum::may_modify(MemberId member, AgentId variable) const {
    return std::ranges::binary_search(topics_[variable].modifiers, member);
}

bool Forum::is_in_reach(MemberId member, AgentId variable) const {
    return may_modify(member, variable) || (procedure_.reordering == Procedure::Reordering::off &&
                                            topics_[variable].pinner < exact_replica(member));
}

} // namespace discsp
