#pragma once

#include "algorithms/core/limits.hpp"
#include "problems/support/fields.hpp"
#include "problems/values/ids.hpp"

#include <cstdint>
#include <limits>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace discsp {

/// The work of one actor, or of several together.
struct Load {
    std::uint64_t sent = 0;
    std::uint64_t received = 0;
    std::uint64_t checks = 0;

    void add(const Load& other) {
        sent += other.sent;
        received += other.received;
        checks += other.checks;
    }

    static constexpr std::tuple fields{field("sent", &Load::sent),
                                       field("received", &Load::received),
                                       field("checks", &Load::checks)};
};

/// Who sent what, for a report. It is empty unless `RunOptions::is_reported`.
struct Traffic {
    /// One run of one protocol.
    struct Stage {
        std::string_view algorithm;
        Clock::time_point start;
        double seconds = 0;
        std::uint64_t messages = 0;
    };

    std::map<std::string, std::uint64_t> by_type;
    /// By actor in an `Outcome`, and by the problem's agent, or `broker`, in `Metrics`.
    std::map<AgentId, Load> by_agent;
    /// By address. A run in one process has none.
    std::map<std::string, Load> by_node;
    /// In no order.
    std::vector<Stage> stages;

    static constexpr AgentId broker{std::numeric_limits<std::uint32_t>::max()};

    /// Takes time for the smaller of the two.
    void add(Traffic other);

    [[nodiscard]] Load total() const;

    /// Puts each agent's load down to `heir_of(agent)`.
    template <class Heir>
    void regroup(const Heir& heir_of) {
        std::map<AgentId, Load> regrouped;
        for (const auto& [agent, load] : by_agent) {
            regrouped[heir_of(agent)].add(load);
        }
        by_agent = std::move(regrouped);
    }

    /// A station does not speak for other nodes or stages.
    static constexpr std::tuple fields{field("by_type", &Traffic::by_type),
                                       field("by_agent", &Traffic::by_agent)};
};

} // namespace discsp
