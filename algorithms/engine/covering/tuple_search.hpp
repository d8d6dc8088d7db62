#pragma once

#include "algorithms/engine/covering/local_space.hpp"
#include "problems/support/random.hpp"

#include <deque>

namespace discsp {

/// What a search drew on. If it found no tuple, there is none whatever the other variables' domains
/// are, and without the other nogoods.
struct Grounds {
    IdVector<Slot, bool> slots;
    std::vector<const LocalNogood*> nogoods;

    void add(const Grounds& other);
};

/// Looks for one tuple of a local space, depth first. It maintains arc consistency and a bound on
/// the sum of weights, and branches on the variable with the fewest values for its failures.
class TupleSearch {
public:
    enum class Result : std::uint8_t { found, none, gave_up };

    /// Both must outlive it.
    TupleSearch(const LocalSpace& space, Turn& turn);

    /// Removes what it can without branching. False if nothing is left.
    bool propagate();

    /// Draws each value from `preferred` if it can.
    Result run(const Box& preferred, Random& random,
               std::size_t most_failures = std::numeric_limits<std::size_t>::max());

    /// The tuple, once it is found.
    [[nodiscard]] const Box& domains() const { return domains_; }
    [[nodiscard]] Grounds grounds() const;

private:
    struct Member {
        SetConstraint* constraint;
        /// Whether a domain in it has changed since it was last looked at, and the one, if only
        /// one.
        bool is_stale = true;
        std::optional<Slot> cause = std::nullopt;
        /// For one with costs: its weights, and the limit that it was last revised for.
        WeightRange weights = {};
        Weight limit = infinite;
    };

    void touch(Slot slot);
    bool narrow(Slot slot, ValueSet values);
    void undo_to(std::size_t trail_size);
    void rely_on(const SetConstraint& constraint);
    void rely_on_sum();
    bool revise(const Member& member, Weight limit);
    bool apply_constraints();
    bool apply_nogoods();
    bool apply_sum();
    [[nodiscard]] std::optional<Slot> next_slot() const;

    Turn& turn_;
    Box domains_;
    std::vector<Member> members_;
    IdVector<Slot, boost::container::small_vector<std::size_t, 4>> watchers_;
    IdVector<Slot, std::uint64_t> failures_;
    std::deque<std::size_t> queue_;
    std::vector<std::pair<Slot, ValueSet>> trail_;
    Weight sum_ = 0;

    enum class Use : std::uint8_t { none, capped_the_sum, pruned };
    std::vector<std::pair<const LocalNogood*, Use>> nogoods_;
    IdVector<Slot, bool> used_slots_;
    bool has_used_sum_ = false;
};

} // namespace discsp
