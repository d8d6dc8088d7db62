#pragma once

#include "algorithms/engine/covering/local_space.hpp"
#include "algorithms/protocols/mas/aggregate_view.hpp"

namespace discsp::mas {

/// With a tuple of `where`, the later agents in `sources` must pay at least `later`.
struct Outlook {
    LocalNogood where;
    AgentSet sources;
    Weight later = 0;
};

/// What a replica expects of its own tuples (Silaghi's Remark 10). A tuple *looks* as dear as its
/// own cost and the worst outlook that applies to it.
///
/// An outlook stays for as long as the earlier agents' proposals allow, so a branch that was
/// dropped does not look better again, and commitments are dropped only finitely often.
class Outlooks {
public:
    /// Gives whether it says anything new.
    bool add(Outlook outlook);

    /// Forgets those that no longer apply. `room` is what the view allows.
    void review(const AggregateView& view, const Box& room);

    /// No tuple of `box`, which has one cost, looks cheaper.
    [[nodiscard]] Weight look_of(const Box& box) const;

    /// Nogoods that leave the tuples which look cheaper than `limit`, as far as is known at
    /// `level`. Each also has `condition`.
    [[nodiscard]] std::vector<LocalNogood> below(Weight limit, const Product& condition,
                                                 const AggregateView& view, Level level) const;

    [[nodiscard]] std::size_t size() const { return outlooks_.size() - 1; }

private:
    /// The first says nothing.
    std::vector<Outlook> outlooks_{1};
};

} // namespace discsp::mas
