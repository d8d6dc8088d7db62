#pragma once

#include "algorithms/protocols/tree/dpop/cutset.hpp"
#include "algorithms/protocols/tree/dpop/join.hpp"
#include "algorithms/protocols/tree/dpop/messages.hpp"
#include "algorithms/protocols/tree/tree_place.hpp"

namespace discsp {

/// All that an agent adds up: the constraints in which it is lowest, and a table from each child.
/// A child with a cutset has a table for each context, and the bucket holds one at a time.
class Bucket {
public:
    /// `place` must be settled, and must outlive it.
    Bucket(const TreePlace& place, std::vector<LocalConstraint> enforced);

    /// Adds what this agent would take.
    void add_demand(CellDemand& demand) const;

    /// Tabulates as many of the constraints as fit in `limit` cells together.
    void set_limit(std::uint64_t limit, Turn& turn);
    [[nodiscard]] std::uint64_t limit() const { return limit_; }

    /// Both throw `ProtocolError`.
    void take(std::size_t child, const dpop::Cutset& cutset);
    void take(std::size_t child, dpop::Util piece);

    [[nodiscard]] bool has_all_cutsets() const { return cutsets_awaited_ == 0; }
    [[nodiscard]] bool has_all_tables() const { return tables_awaited_ == 0; }

    /// The slots that some child needs a value for, and with those the ones that are cut further
    /// down. Both are in ascending order once it has all cutsets.
    [[nodiscard]] std::span<const Slot> needed() const { return needed_; }
    [[nodiscard]] std::span<const Slot> cut_below() const { return cut_below_; }

    /// Asks each child with a cutset for its table under the `values` of `pinned`, unless that is
    /// the one it holds. False, and nothing is asked, if a constraint forbids those values.
    bool ask(std::span<const Slot> pinned, const SlotValues& values, Outbox<dpop::Messages>& out);

    [[nodiscard]] JoinTerms terms() const;

private:
    struct ChildTable {
        bool has_cutset = false;
        bool is_conditioned = false;
        PartialAssignment context;
        /// The slots that the table is over, in ascending order.
        std::vector<Slot> scope;
        DenseTable table;
        std::uint64_t cells_awaited = 0;
    };

    void await(ChildTable& child, std::vector<Slot> scope);
    [[nodiscard]] std::uint64_t cells_to_tabulate(const LocalConstraint& constraint) const;

    const TreePlace& place_;
    std::vector<LocalConstraint> enforced_;
    /// For each constraint, or without cells if it is evaluated instead.
    std::vector<DenseTable> tabulated_;
    std::vector<ChildTable> children_;
    std::vector<Slot> needed_;
    std::vector<Slot> cut_below_;
    std::uint64_t limit_ = 0;
    std::size_t cutsets_awaited_;
    std::size_t tables_awaited_ = 0;
};

} // namespace discsp
