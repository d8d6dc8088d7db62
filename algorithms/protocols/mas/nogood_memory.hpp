#pragma once

#include "algorithms/engine/covering/local_space.hpp"
#include "algorithms/protocols/mas/aggregate_view.hpp"
#include "algorithms/protocols/mas/mas_options.hpp"

namespace discsp::mas {

/// The explicit nogoods that a replica keeps. It is all that tells AAS0, AAS1 and AAS2 apart.
///
/// AAS0 has one: a conflict list → ¬T, where T is the union of the products refused so far. Each
/// nogood adds its condition to the list, and all is forgotten when the view leaves the list.
class NogoodMemory {
public:
    explicit NogoodMemory(MasOptions::Recording recording) : recording_(recording) {}

    /// It `is_valid` if it applies, and refuses part of what the replica proposes.
    void add(LocalNogood nogood, bool is_valid);

    /// Forgets what may be forgotten, now that the view has changed. `room` is what it allows.
    void review(const AggregateView& view, const Box& room);

    /// Adds those whose conditions the view implies at `level`.
    void select(const AggregateView& view, Level level,
                std::vector<const LocalNogood*>& chosen) const;

    /// In AAS0, the products of T.
    [[nodiscard]] std::size_t size() const { return nogoods_.size(); }

private:
    MasOptions::Recording recording_;
    std::vector<LocalNogood> nogoods_;
};

} // namespace discsp::mas
