#pragma once

#include "algorithms/protocols/joint/cdcl/atoms.hpp"

namespace discsp::cdcl {

/// The costs of all agents as one sum over atoms, which is never more than a plan weighs. Every
/// agent has it, and keeps it below the limit.
class Objective {
public:
    /// Adds one agent's costs to the token: their shift, their least total, the number of terms,
    /// and for each of those its length and then its literals with their amounts. Costs that the
    /// encoding only estimates, or that could overflow, count as 0.
    static void announce(const sat::Encoding& encoding, std::size_t agents, Atoms& atoms,
                         Token& token);

    /// Once all have announced theirs. `propagator` must outlive it. Throws `ProtocolError`.
    Objective(const Token& token, const Atoms& atoms, Propagator& propagator);

    void keep_below(Weight limit) { propagator_.limit_objective(room_under(limit)); }

    /// What the literals that hold imply.
    [[nodiscard]] Weight least() const;

private:
    [[nodiscard]] std::int64_t room_under(Weight limit) const;

    Propagator& propagator_;
    /// The sum counts in units of so many bits of a weight: the most that any agent's costs do.
    unsigned shift_ = 0;
    /// What it is if every term has its least value.
    std::int64_t offset_ = 0;
};

} // namespace discsp::cdcl
