#pragma once

#include "algorithms/protocols/mas/messages.hpp"

#include <map>

namespace discsp::mas {

/// One node of the tree along which solutions are detected (Silaghi, Sam-Haroud and Faltings,
/// "Asynchronous Search with Aggregations", Proposition 1).
///
/// A product that an agent has once accepted meets its constraints for good. So any tuple that all
/// have accepted is a solution, however far the search has moved on.
class Acceptance {
public:
    explicit Acceptance(std::span<const AgentId> children) : children_(children) {}

    /// Throws `ProtocolError` unless it is from a child.
    void hear(AgentId from, Accepted message);

    [[nodiscard]] bool has_heard_all() const { return heard_.size() == children_.size(); }

    /// The strongest order that a child has accepted in.
    [[nodiscard]] Numbers newest_order() const;

    /// The tuples of `own` that every child has last accepted, in the same order. Nothing if there
    /// is none, or if all were in the last that it gave.
    std::optional<Accepted> agree(Accepted own);

private:
    std::span<const AgentId> children_;
    std::map<AgentId, Accepted> heard_;
    std::optional<Accepted> given_;
};

} // namespace discsp::mas
