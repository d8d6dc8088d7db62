#pragma once

#include "algorithms/agent/algorithm.hpp"
#include "algorithms/protocols/tree/bound_exchange.hpp"

namespace discsp {

/// Asynchronous best-first search on a pseudo-tree. An agent leaves its value as soon as the lower
/// bound on it passes a threshold. A parent that returns to a value hands the bounds that it kept
/// down as thresholds, so that its subtrees find their way back without wavering. Sound and
/// complete; with `error`, the result weighs at most that much more than the optimum.
///
/// From Modi, Shen, Tambe and Yokoo, "Adopt: Asynchronous Distributed Constraint Optimization with
/// Quality Guarantees", as amended by Noshiro and Hasebe, "Flaws of Termination and Optimality in
/// ADOPT-based Algorithms": bounds only narrow, contexts are whole from the start, and `terminate`
/// carries a threshold. Here values have counters, and no message is repeated.
class AdoptAgent : public BoundExchange {
public:
    using BoundExchange::BoundExchange;

    void act(Outbox<Messages>& out);

private:
    void allocate(Weight threshold, Outbox<Messages>& out);
};

struct Adopt {
    using Agent = AdoptAgent;
    static Algorithm describe();
};

} // namespace discsp
