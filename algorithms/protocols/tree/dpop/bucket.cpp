#include "algorithms/protocols/tree/dpop/bucket.hpp"

#include "problems/support/sorted.hpp"

#include <algorithm>
#include <utility>

namespace discsp {
namespace {

/// The agent's own comes first, and the rest run from the lowest up, as they do in a join.
std::vector<Slot> axes_of(const LocalConstraint& constraint) {
    std::vector<Slot> axes(constraint.scope().begin(), constraint.scope().end());
    sort_and_drop_repeats(axes);
    std::reverse(axes.begin() + 1, axes.end());
    return axes;
}

DenseTable tabulate(const LocalConstraint& constraint, const SlotSizes& sizes, Turn& turn) {
    constexpr std::size_t between_looks = 1024;
    DenseTable table{axes_of(constraint), {}};
    table.cells.reserve(count_cells(table.axes, sizes));
    SlotValues values(sizes.size());
    do {
        table.cells.push_back(turn.weighs(constraint, values));
        if (table.cells.size() % between_looks == 0) {
            turn.enforce_limits();
        }
    } while (advance_slots(table.axes, sizes, values));
    return table;
}

} // namespace

Bucket::Bucket(const TreePlace& place, std::vector<LocalConstraint> enforced)
    : place_(place), enforced_(std::move(enforced)), tabulated_(enforced_.size()),
      children_(place.children().size()), cutsets_awaited_(children_.size()) {}

/// 0 for one so large that most of its cells may never be looked at.
std::uint64_t Bucket::cells_to_tabulate(const LocalConstraint& constraint) const {
    constexpr std::uint64_t most = 1U << 21U;
    const std::uint64_t cells = count_cells(axes_of(constraint), place_.sizes());
    return cells <= most ? cells : 0;
}

void Bucket::add_demand(CellDemand& demand) const {
    const std::uint64_t cells = count_cells(place_.separator(), place_.sizes());
    demand.add_table(cells); // here, or on its way
    demand.add_table(cells); // at the parent
    demand.add_table(Join::room_wanted(cells, enforced_.size() + children_.size()));
    std::uint64_t tabulated = 0;
    for (const LocalConstraint& constraint : enforced_) {
        tabulated += cells_to_tabulate(constraint);
    }
    demand.add_table(tabulated);
}

void Bucket::set_limit(std::uint64_t limit, Turn& turn) {
    limit_ = limit;
    for (std::size_t at = 0; at < enforced_.size(); ++at) {
        if (const std::uint64_t cells = cells_to_tabulate(enforced_[at]);
            cells > 0 && cells <= limit) {
            tabulated_[at] = tabulate(enforced_[at], place_.sizes(), turn);
            limit -= cells;
        }
    }
}

void Bucket::take(std::size_t child, const dpop::Cutset& cutset) {
    ChildTable& entry = children_[child];
    if (limit_ == 0 || std::exchange(entry.has_cutset, true)) {
        throw ProtocolError("a cutset came out of turn");
    }
    const std::span<const Slot> separator = place_.separator_of(child);
    for (const Slot slot : place_.slots_of(cutset.needs)) {
        if (std::ranges::find(separator, slot) == separator.end()) {
            throw ProtocolError("a cutset is not part of its separator");
        }
        needed_.push_back(slot);
        cut_below_.push_back(slot);
    }
    std::ranges::copy(place_.slots_of(cutset.cut_below), std::back_inserter(cut_below_));
    entry.is_conditioned = !cutset.needs.empty();
    if (!entry.is_conditioned) {
        await(entry, {separator.begin(), separator.end()});
    }
    if (--cutsets_awaited_ == 0) {
        sort_and_drop_repeats(needed_);
        sort_and_drop_repeats(cut_below_);
    }
}

void Bucket::await(ChildTable& child, std::vector<Slot> scope) {
    std::ranges::sort(scope);
    child.cells_awaited = count_cells(scope, place_.sizes());
    if (child.cells_awaited > limit_) {
        throw ProtocolError("a child's cutset leaves its table past the limit");
    }
    child.scope = std::move(scope);
    child.table.cells.clear();
    ++tables_awaited_;
}

void Bucket::take(std::size_t child, dpop::Util piece) {
    ChildTable& entry = children_[child];
    std::vector<Slot> axes = place_.slots_of(piece.agents);
    if (piece.cells.empty() || piece.cells.size() > entry.cells_awaited ||
        !std::ranges::is_permutation(axes, entry.scope)) {
        throw ProtocolError("a piece of a table came that was not awaited");
    }
    entry.table.axes = std::move(axes);
    Numbers& cells = entry.table.cells;
    entry.cells_awaited -= piece.cells.size();
    if (cells.empty() && entry.cells_awaited == 0) {
        cells = std::move(piece.cells);
    } else {
        cells.reserve(cells.size() + piece.cells.size() + entry.cells_awaited);
        cells.insert(cells.end(), piece.cells.begin(), piece.cells.end());
    }
    tables_awaited_ -= entry.cells_awaited == 0 ? 1 : 0;
}

bool Bucket::ask(std::span<const Slot> pinned, const SlotValues& values,
                 Outbox<dpop::Messages>& out) {
    const auto is_pinned = [&](Slot slot) { return std::ranges::binary_search(pinned, slot); };
    if (needed_.empty()) {
        return true;
    }
    if (std::ranges::any_of(enforced_, [&](const LocalConstraint& constraint) {
            const auto is_known = [&](Slot slot) { return slot == own_slot || is_pinned(slot); };
            return std::ranges::all_of(constraint.scope(), is_known) &&
                   out.weighs(constraint, values) == infinite;
        })) {
        return false;
    }
    for (std::size_t at = 0; at < children_.size(); ++at) {
        if (ChildTable& child = children_[at]; child.is_conditioned) {
            std::vector<Slot> given;
            std::vector<Slot> scope;
            for (const Slot slot : place_.separator_of(at)) {
                (is_pinned(slot) ? given : scope).push_back(slot);
            }
            if (auto context = place_.context_of(given, values); context != child.context) {
                child.context = context;
                await(child, std::move(scope));
                out.send(place_.children()[at], dpop::Context{std::move(context)});
            }
        }
    }
    return true;
}

JoinTerms Bucket::terms() const {
    JoinTerms terms;
    for (const ChildTable& child : children_) {
        terms.tables.push_back(&child.table);
    }
    for (std::size_t at = 0; at < enforced_.size(); ++at) {
        if (tabulated_[at].cells.empty()) {
            terms.constraints.push_back(&enforced_[at]);
        } else {
            terms.tables.push_back(&tabulated_[at]);
        }
    }
    return terms;
}

} // namespace discsp
