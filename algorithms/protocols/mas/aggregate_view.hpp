#pragma once

#include "algorithms/core/aggregate.hpp"
#include "algorithms/core/product.hpp"
#include "algorithms/protocols/mas/signed_order.hpp"

#include <boost/container/flat_map.hpp>

#include <optional>
#include <utility>

namespace discsp {

/// The subproblem that the proposals of the first so many agents define.
using Level = std::size_t;

/// What one agent has heard proposed, and has proposed itself.
///
/// It keeps each author's latest proposal for each variable. Of those, the strongest *stands*, with
/// the ones that it lies within. A proposal cannot stand if its author comes after this agent, if
/// its history runs against the order, or if part of that history has been replaced. What stands
/// is so a function of the order and of the latest proposals, however the messages overtook each
/// other.
class AggregateView {
public:
    AggregateView(AgentId self, SignedOrder order) : self_(self), order_(std::move(order)) {}

    [[nodiscard]] const SignedOrder& order() const { return order_; }

    /// The level of the agents before this one. The next one adds its own proposals.
    [[nodiscard]] Level level() const { return order_.position(self_); }
    [[nodiscard]] Level level_of(const Proposal& proposal) const {
        return order_.position(proposal.author()) + 1;
    }

    void set_order(SignedOrder order);

    /// Gives whether it was news.
    bool hear(const Proposal& proposal);

    /// Signs a new proposal of this agent's.
    void propose(AgentId variable, ValueSet values);

    /// This agent's last proposal, whether or not it stands.
    [[nodiscard]] const Proposal* own(AgentId variable) const { return latest(variable, self_); }

    /// The narrowest that stands at `level`, or null.
    [[nodiscard]] const Proposal* standing(AgentId variable, Level level) const;

    /// Whether it is known that its author has made a later one.
    [[nodiscard]] bool is_replaced(const Proposal& proposal) const;

    /// The first level at which the proposals lie within `product`, if they do.
    [[nodiscard]] std::optional<Level> level_of(const Product& product) const;
    [[nodiscard]] bool implies(const Product& product, Level level) const {
        return level_of(product).value_or(level + 1) <= level;
    }

    /// For each factor of a product that is implied, the earliest proposal that lies within it.
    [[nodiscard]] Aggregate blame(const Product& product) const;

    /// Calls `visit(proposal)` on each that stands for `variable`, earliest first.
    template <class Visit>
    void for_each_standing(AgentId variable, const Visit& visit) const {
        if (const auto thread = threads_.find(variable); thread != threads_.end()) {
            for (const std::size_t place : thread->second.standing) {
                visit(thread->second.latest[place]);
            }
        }
    }

    /// The same for every variable from `first` on, in ascending order.
    template <class Visit>
    void for_each_standing_from(AgentId first, const Visit& visit) const {
        for (auto thread = threads_.lower_bound(first); thread != threads_.end(); ++thread) {
            for_each_standing(thread->first, visit);
        }
    }

    /// For a variable, the first level at which what stands has changed.
    using Changes = boost::container::flat_map<AgentId, Level>;

    /// Since the last call.
    Changes take_changes() { return std::exchange(changes_, {}); }

private:
    struct Thread {
        std::vector<Proposal> latest;
        /// Places in `latest`, earliest author first.
        std::vector<std::size_t> standing;
    };

    [[nodiscard]] const Proposal* latest(AgentId variable, AgentId author) const;
    [[nodiscard]] const Proposal* first_within(const Factor& factor) const;
    [[nodiscard]] bool can_stand(const Proposal& proposal, const Thread& thread) const;
    void record(Proposal proposal);
    void settle(Thread& thread) const;
    void note_change(AgentId variable, Level level);

    AgentId self_;
    SignedOrder order_;
    boost::container::flat_map<AgentId, Thread> threads_;
    Changes changes_;
};

} // namespace discsp
