#pragma once

#include "algorithms/core/settings.hpp"

namespace discsp::joint {

struct JointOptions {
    enum class Protocol : std::uint8_t { cores, chains, prices, explanation };

    Protocol protocol;
    /// The chains of each party that may bring nothing better. Nothing for no end.
    std::optional<std::uint64_t> patience;
    /// The chains in a round. Nothing for as many as there are parties.
    std::optional<std::uint64_t> width;

    [[nodiscard]] bool has_prices() const { return protocol >= Protocol::prices; }

    static JointOptions from(const Settings& settings);
};

} // namespace discsp::joint
