#pragma once

#include "algorithms/engine/covering/tuple_search.hpp"

namespace discsp {

/// A box in which no tuple meets the constraints and avoids some nogoods.
class Refutation {
public:
    /// A search of `space` found nothing, on these `grounds`. `whole` has the initial domains, and
    /// must outlive it.
    Refutation(LocalSpace space, Grounds grounds, const Box& whole);

    /// A short search of `space`. Nothing unless it shows that there is no tuple.
    static std::optional<Refutation> attempt(LocalSpace space, const Box& whole, Random& random,
                                             Turn& turn);

    /// Frees `slot` if the rest is enough. If it is not, and `by_values`, the box gains the values
    /// that propagation refutes too. No nogood with a condition is drawn in.
    void widen(Slot slot, bool by_values, Random& random, Turn& turn);

    /// As an explicit nogood, with the conditions of the nogoods that it rests on.
    [[nodiscard]] Product nogood(const IdVector<Slot, AgentId>& variables) const;

private:
    void free_unused();

    LocalSpace space_;
    Grounds grounds_;
    const Box* whole_;
};

} // namespace discsp
