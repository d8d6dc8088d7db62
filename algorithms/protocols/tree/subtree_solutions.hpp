#pragma once

#include "algorithms/agent/agent.hpp"
#include "algorithms/protocols/tree/bound_messages.hpp"
#include "algorithms/protocols/tree/tree_place.hpp"

#include <optional>
#include <vector>

namespace discsp {

/// The solutions behind an agent's upper bounds, which Adopt itself forgets. They let the root
/// collect its best solution at any time, without holding up the search.
///
/// An agent stores a solution of its subtree as its own value and the id of a solution at each
/// child, so a `cost` message carries one number however large the subtree is. The parent counts
/// its references to each id, and releases the id when none is left.
///
/// When the root has a better solution, `keep` takes its ids down the tree and `kept` brings the
/// values up. In a private run the values stay where they are, and each agent reports its own.
class SubtreeSolutions {
public:
    using SolutionId = std::uint64_t;
    using Out = Outbox<bounding::Messages>;

    explicit SubtreeSolutions(const AgentSetup& setup);

    /// Takes in the id that came with a child's finite upper bound. If that is the best for a row
    /// of the child's bounds, `row` says which.
    void hear(std::size_t child, SolutionId id, std::optional<std::size_t> row);

    /// Stores `value` with each child's best solution in the row that `row_of(child)` gives.
    template <class RowOf>
    SolutionId store(Value value, const RowOf& row_of) {
        const SolutionId id = free_id();
        stored_[id].value = value;
        for (std::size_t child = 0; child < children_.size(); ++child) {
            const SolutionId part = children_[child].best.at(row_of(child)).value();
            ++children_[child].references[part];
            stored_[id].parts.push_back(part);
        }
        return id;
    }

    void release(SolutionId id);

    /// The child's ids that it has not yet been told to release.
    Numbers take_released(std::size_t child);

    /// For the root: what the best solution weighs, whether or not it has been collected.
    [[nodiscard]] Weight best_weight() const { return best_weight_; }
    /// For the root: `id` is better still.
    void improve(SolutionId id, Weight weight);

    void receive(const bounding::Keep& message);
    void receive(std::size_t child, bounding::Kept message);

    /// Passes on what is ready. It must precede any message that releases an id.
    void relay(const TreePlace& place, Out& out);

    /// The agent's value in the best solution, if the root will not report it.
    [[nodiscard]] std::optional<Value> private_value() const {
        return agents_ == 0 ? kept_value_ : std::nullopt;
    }

private:
    struct Stored {
        /// `no_value` while the id is free.
        Value value = no_value;
        /// One for each child.
        std::vector<SolutionId> parts;
    };

    struct Child {
        /// For each row of its bounds. One whose bound was forgotten stays until it is replaced.
        std::vector<std::optional<SolutionId>> best;
        /// For each of its ids.
        std::vector<std::uint32_t> references;
        Numbers released;
        bool is_awaited = false;

        void drop_reference(SolutionId id);
    };

    /// One solution on its way down the tree and up again.
    struct Collection {
        /// Empty once the children have been asked for them.
        std::vector<SolutionId> parts;
        std::size_t awaited;
        bounding::Kept values = {};
        /// Only the root knows it.
        Weight weight = infinite;
    };

    SolutionId free_id();
    [[nodiscard]] const Stored& stored(SolutionId id) const;
    void start_collecting(SolutionId id);
    void ask_children(const TreePlace& place, Out& out);
    void finish_collecting(const TreePlace& place, Out& out);
    [[nodiscard]] PartialAssignment whole_solution(const bounding::Kept& values) const;

    /// How many the run has, or 0 if values may not be gathered.
    std::uint64_t agents_;
    std::vector<Child> children_;
    std::vector<Stored> stored_;
    std::vector<SolutionId> free_ids_;
    std::optional<Collection> collection_;
    std::optional<Value> kept_value_;

    Weight best_weight_ = infinite;
    /// The root's best solution, while it waits for an earlier one to be collected.
    std::optional<SolutionId> uncollected_;
};

} // namespace discsp
