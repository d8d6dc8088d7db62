#pragma once

#include "algorithms/agent/replicas/replication.hpp"
#include "algorithms/core/settings.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>

namespace discsp {

/// The mechanisms of multiply asynchronous search that one algorithm, with its settings, uses.
struct MasOptions {
    /// The explicit nogoods that an agent keeps.
    enum class Recording : std::uint8_t {
        merged, ///< AAS0: one, relaxed from all that are valid
        valid,  ///< AAS1: those that the view implies
        all,    ///< AAS2
    };
    enum class Reordering : std::uint8_t { off, weak_commitment, conflicts };
    enum class Consistency : std::uint8_t { off, bound, arc };

    Recording recording = Recording::valid;
    /// Whether agents propose sets, and not single values.
    bool aggregates = true;
    /// Whether an agent makes its nogoods as general as it can.
    bool widens_nogoods = true;
    Reordering reordering = Reordering::off;
    Consistency consistency = Consistency::off;
    /// The scheme for consistency nogoods, numbered as DMAC0 to WDMAC4.
    std::size_t storage = 0;
    /// Whether consistency is maintained on costs too.
    bool weighs_labels = false;
    /// In scheme 4, the sets of sources that get a place of their own.
    std::size_t combinations = 4;
    /// If set, agents propose what looks cheapest, and drop it once it looks worse than the best
    /// alternative by more than this share.
    std::optional<double> commitment = std::nullopt;
    Replication replication = {};

    /// A mechanism for which the algorithm has no setting is one that it does without.
    static MasOptions from(const Settings& settings);
};

} // namespace discsp
