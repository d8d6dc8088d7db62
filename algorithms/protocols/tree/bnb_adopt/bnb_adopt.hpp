#pragma once

#include "algorithms/agent/algorithm.hpp"
#include "algorithms/protocols/tree/bound_exchange.hpp"

namespace discsp {

/// Adopt's messages with depth-first branch and bound. An agent keeps its value until the lower
/// bound on it reaches the best that is known, so under one context it need never return to it. A
/// threshold is the weight from which a subtree is of no use to its ancestors. Sound and complete.
///
/// From Yeoh, Felner and Koenig, "BnB-ADOPT: An Asynchronous Branch-and-Bound DCOP Algorithm",
/// without the messages that Gutierrez and Meseguer show to be redundant in "Saving Redundant
/// Messages in BnB-ADOPT". Here a threshold carries its context, so a child need not ask for it
/// again, and `terminate` carries a weight to reach, so the agents end on an optimal assignment.
class BnbAdoptAgent : public BoundExchange {
public:
    using BoundExchange::BoundExchange;

    void act(Outbox<Messages>& out);

private:
    /// The weight from which a value is pruned.
    [[nodiscard]] Weight ceiling() const;
};

struct BnbAdopt {
    using Agent = BnbAdoptAgent;
    static Algorithm describe();
};

} // namespace discsp
