#pragma once

#include "algorithms/agent/run_context.hpp"
#include "algorithms/agent/replicas/replica_layout.hpp"
#include "algorithms/protocols/mas/acceptance.hpp"

namespace discsp::mas {

/// The broker's delegate in a run. It knows no constraint, and never searches: it intersects what
/// the roots of the tree have accepted, announces each better solution, and ends the search.
class SystemAgent {
public:
    /// `forum` must outlive it.
    SystemAgent(const Forum& forum, Goal goal);

    void receive(AgentId from, Accepted message) { acceptance_.hear(from, std::move(message)); }
    void receive(AgentId from, const Refusal& message);
    void act(Out& out);

private:
    void note_solution(Product product, Out& out);
    void announce(Out& out) const;

    const Forum& forum_;
    Goal goal_;
    Acceptance acceptance_;
    std::optional<Product> best_;
    /// A solution must weigh less.
    Weight bound_;
    bool is_exhausted_ = false;
    bool is_over_ = false;
};

/// The solution that stands for `product`, which must have a factor for each of its variables.
Incumbent incumbent_in(Product product, Weight weight);

} // namespace discsp::mas
