#pragma once

#include <cstddef>

namespace discsp {

/// How an algorithm whose agents keep their constraints, and share variables, wants them set up.
struct Replication {
    /// For each agent, the exact one included.
    std::size_t replicas = 1;
    /// If not, so may all who constrain a variable.
    bool only_owners_modify = false;
    /// Whether a constraint that several agents know is enforced by the last of them alone.
    bool last_holds = false;
    /// Whether the first order of the replicas lasts.
    bool keeps_order = true;
};

} // namespace discsp
