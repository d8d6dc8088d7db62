#pragma once

#include "problems/local/local_problem.hpp"
#include "problems/local/network.hpp"

#include <cstdint>
#include <span>
#include <vector>

namespace discsp {

/// Who shares a constraint with whom. It is all that the broker plans from.
class SharingGraph {
public:
    explicit SharingGraph(std::size_t count);
    explicit SharingGraph(const Network& network);

    /// Past this size a group's links are not all listed, since they grow with its square.
    static constexpr std::size_t largest_listed_group = 512;

    /// Makes neighbours of each two members of each group. Of a larger group's links it lists only
    /// those to its first member, and those from each member to the next by id. The first keep
    /// distances short, and the others keep the group on one branch of any elimination tree.
    template <class Groups, class MembersOf>
    void connect(const Groups& groups, const MembersOf& members_of) {
        std::vector<AgentId> members;
        for (const auto& group : groups) {
            members.clear();
            for (const auto member : members_of(group)) {
                members.push_back(id_at<AgentId>(index_of(member)));
            }
            add_group(members);
        }
        drop_repeats();
    }

    /// Each is in ascending order.
    [[nodiscard]] const std::vector<std::vector<AgentId>>& large_groups() const {
        return large_groups_;
    }

    /// `original` is the agent itself, or else the neighbour that it is a copy of.
    void describe(AgentId agent, std::size_t domain_size, AgentId original) {
        domain_sizes_[agent] = domain_size;
        originals_[agent] = original;
    }

    /// Private parties need not say which of their variables share a constraint, so the broker
    /// links them all. The graph then holds every real link, and some that are not.
    void mark_as_overstated() { is_exact_ = false; }
    [[nodiscard]] bool is_exact() const { return is_exact_; }

    [[nodiscard]] std::size_t size() const { return neighbours_.size(); }
    [[nodiscard]] IdRange<AgentId> agents() const { return neighbours_.ids(); }

    /// In ascending order.
    [[nodiscard]] std::span<const AgentId> neighbours(AgentId agent) const {
        return neighbours_[agent];
    }

    /// Until it is described, an agent has two values and is no copy.
    [[nodiscard]] std::size_t domain_size(AgentId agent) const { return domain_sizes_[agent]; }
    [[nodiscard]] AgentId original_of(AgentId agent) const { return originals_[agent]; }

    /// The same graph among the ids that the agents run under.
    [[nodiscard]] SharingGraph renamed(const Ranks& ranks) const;

    /// The agents of one connected part, nearest to the first one first.
    struct Component {
        std::vector<AgentId> agents;
        /// The distance from the first agent to the last.
        std::uint64_t depth = 0;
    };

    /// Each starts from its agent with the most neighbours.
    [[nodiscard]] std::vector<Component> components() const;

private:
    void add_group(std::span<const AgentId> members);
    void link(AgentId one, AgentId other);
    void drop_repeats();

    IdVector<AgentId, std::vector<AgentId>> neighbours_;
    IdVector<AgentId, std::size_t> domain_sizes_;
    IdVector<AgentId, AgentId> originals_;
    std::vector<std::vector<AgentId>> large_groups_;
    bool is_exact_ = true;
};

} // namespace discsp
