#pragma once

#include "algorithms/agent/outbox.hpp"
#include "algorithms/engine/least.hpp"

#include <optional>
#include <set>
#include <span>
#include <tuple>
#include <vector>

namespace discsp {

/// The search that one agent makes among its own variables: forward checking with
/// conflict-directed backjumping. The smallest domain goes first, and of equals the one with the
/// most constraints and wipe-outs. It can pause after any check of a value.
///
/// The variables have the first slots. Any later slot holds a given value, and a failure says which
/// of those are to blame.
class LocalSolver {
public:
    using Constraints = std::vector<const LocalConstraint*>;

    struct Task {
        /// For a variable, the value to try first, or `no_value`.
        SlotValues values;
        /// Each has a variable, and no unknown given value. Earlier ones are blamed first.
        Constraints musts;
        /// The value that violates the fewest of these is tried first.
        Constraints wishes = {};
    };

    enum class Progress : std::uint8_t { paused, found, exhausted };

    /// The constraints must outlive it.
    LocalSolver(std::span<const std::uint32_t> domain_sizes, Task task, Random random);

    /// After `found` it goes on to the next solution.
    Progress resume(Turn& turn);

    [[nodiscard]] const SlotValues& values() const { return values_; }

    /// Once exhausted without a solution, given slots whose values allow none, in ascending order.
    [[nodiscard]] std::span<const Slot> culprits() const { return *conflict_; }

private:
    using Slots = std::vector<Slot>;
    using Rank = std::tuple<std::uint32_t, std::int64_t, Slot>;

    struct Variable {
        /// The first `live` are not ruled out. The rest are in the order in which they come back.
        std::vector<Value> values;
        std::uint32_t live = 0;
        Value preferred = no_value;
        std::int64_t weight = 0;
        std::vector<std::size_t> musts;
        Constraints wishes;
        /// The constraints that have ruled values out.
        Constraints reasons;
    };

    struct Pruning {
        Slot slot;
        std::uint32_t live_before;
    };

    struct Choice {
        Slot slot;
        std::uint32_t untried;
        std::size_t trail_size;
        /// What made the values tried so far fail.
        Slots conflict_set = {};
    };

    [[nodiscard]] bool is_variable(Slot slot) const { return index_of(slot) < variables_.size(); }
    [[nodiscard]] Rank rank_of(Slot slot) const;
    void rerank(Slot slot, std::uint32_t live, std::int64_t more_weight);

    void revise(Turn& turn);
    void open_choice();
    void pick_value(Turn& turn);
    void assign(Slot slot, Value value);
    void retract(const Choice& choice);
    bool jump_back(Turn& turn);
    void blame(Slot emptied, Slots conflict);

    Random random_;
    SlotValues values_;
    IdVector<Slot, Variable> variables_;
    Constraints musts_;
    /// For each of `musts_`, how many of its variables have no value.
    std::vector<std::size_t> open_counts_;
    /// The variables that no choice is about.
    std::set<Rank> waiting_;
    std::vector<Choice> choices_;
    std::vector<Pruning> trail_;

    /// Constraints with one open variable, yet to be checked forward, from the back.
    std::vector<std::size_t> agenda_;
    /// How far the current pass over a domain has got, and what it has found.
    std::uint32_t looked_at_ = 0;
    std::uint32_t kept_ = 0;
    Least best_place_;
    /// Slots whose values cannot all stay, in ascending order.
    std::optional<Slots> conflict_;
};

} // namespace discsp
