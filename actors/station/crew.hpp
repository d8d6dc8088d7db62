#pragma once

#include "actors/station/pacer.hpp"
#include "actors/station/signals.hpp"

#include <memory>
#include <mutex>
#include <span>
#include <vector>

namespace discsp {

/// The agents' actors at one station, seen without their algorithm, and what they have in common.
class Crew {
public:
    Crew(Rules rules, std::size_t agents) : rules_(std::move(rules)), pacer_(agents) {}
    virtual ~Crew() = default;

    /// An empty crew of the right type for the rules' algorithm, with room for `agents`.
    static std::shared_ptr<Crew> create(Rules rules, std::size_t agents);

    /// Spawns an actor for each setup, unless a limit is reached first. Each wants a first turn.
    virtual void spawn(caf::actor_system& system, std::span<AgentSetup> setups,
                       StationHandle station) = 0;

    virtual void give_turns(std::span<const AgentId> agents) = 0;

    /// Gives the number of farewells that will follow.
    virtual std::size_t dismiss() = 0;

    /// Drops the handles by which the actors, the crew and the station keep each other alive.
    virtual void disband() = 0;

    [[nodiscard]] const Rules& rules() const { return rules_; }
    [[nodiscard]] Pacer& pacer() { return pacer_; }

    /// Whether agents should go on. If a limit says not, the pacer is halted.
    bool may_go_on() {
        if (const std::optional<Ending> limit = rules_.limits.reached()) {
            pacer_.halt(*limit);
        }
        return pacer_.ending() == Ending::quiescent;
    }

    void trace(const SentMessage& message) {
        const std::scoped_lock lock(trace_mutex_);
        rules_.on_message(message);
    }

private:
    Rules rules_;
    Pacer pacer_;
    std::mutex trace_mutex_;
};

} // namespace discsp
