#pragma once

#include "algorithms/protocols/mas/label_store.hpp"
#include "algorithms/protocols/mas/replica_problem.hpp"

namespace discsp::mas {

/// Maintains consistency in each subproblem that the first so many agents' proposals define
/// (Silaghi, "Asynchronous PFC-MRDAC±Adopt", Algorithm 3).
class Labels {
public:
    struct News {
        ConsistencyNogood nogood;
        /// Whether this replica derived it.
        bool is_own;
    };

    /// Both must outlive it.
    Labels(ReplicaProblem& problem, const AggregateView& view);

    /// The replica's own level is kept too, except in scheme 0. There, combining would let the
    /// agent's own changes erase what it has learnt of the levels above, and it might cycle.
    [[nodiscard]] Level last_level() const;

    void notice(const AggregateView::Changes& changes);

    /// Stores one that is valid.
    void add(AgentId generator, ConsistencyNogood nogood);

    /// An explicit nogood that blames this replica for one variable is a label too (Remark 12).
    void learn(const Product& nogood);

    /// Revises the replica's constraints at each level up to `last` at which something has changed.
    /// Stops with an explicit nogood if a label is wiped out.
    std::optional<Product> maintain(Level last, Turn& turn);

    /// What remains of a variable's proposed values at `level`.
    [[nodiscard]] ValueSet label(Slot slot, Level level) const;

    /// The proposals and conditions from which that follows.
    void explain(Slot slot, Level level, Product& condition, AgentSet& sources) const;

    /// The explicit nogood for a label that is empty.
    [[nodiscard]] Product wipe_out(Slot slot, Level level) const;

    /// The levels at which a variable's label shrinks, and 0.
    [[nodiscard]] std::vector<Level> levels_of(Slot slot) const;

    /// The first level at which a label has changed since the last call.
    Level take_first_change();

    /// Those of the levels up to `level`, as explicit nogoods.
    [[nodiscard]] std::vector<LocalNogood> as_nogoods(Level level) const;

    /// What has shrunk a label since the last call.
    std::vector<News> take_news() { return std::exchange(news_, {}); }

    /// How often a label has shrunk at a level before the replica's own.
    [[nodiscard]] std::uint64_t shrinkings() const { return shrinkings_; }

    [[nodiscard]] std::size_t size() const;

private:
    [[nodiscard]] ValueSet proposed(Slot slot, Level level) const;
    void mark(Slot slot, Level level);
    ValueSet unsupported(SetConstraint& constraint, Slot slot, const Box& box, Turn& turn) const;
    std::optional<Product> revise(SetConstraint& constraint, Slot slot, Level level, const Box& box,
                                  Turn& turn);
    std::optional<Product> settle(Level level, std::vector<Slot> changed, Turn& turn);

    ReplicaProblem& problem_;
    const AggregateView& view_;
    IdVector<Slot, LabelStore> stores_;
    IdVector<Slot, std::vector<SetConstraint*>> watchers_;
    /// The first level at which each label has changed since the constraints were last revised.
    IdVector<Slot, Level> stale_from_;
    Level first_change_ = 0;
    std::vector<News> news_;
    std::uint64_t shrinkings_ = 0;
};

} // namespace discsp::mas
