#pragma once

#include "actors/station/scheduling.hpp"
#include "actors/system/own_system.hpp"
#include "algorithms/runtime/run.hpp"

#include <cstddef>
#include <optional>

namespace discsp {

/// Runs every agent as a typed CAF actor in this process. The calling thread is the broker.
class ActorRuntime final : public Runtime {
public:
    /// With 0 it takes as many threads as suit each problem. They are kept from run to run.
    explicit ActorRuntime(std::size_t threads = 0, Scheduling scheduling = Scheduling::rounds)
        : threads_(threads), scheduling_(scheduling) {}

    /// Uses a host application's system, whatever its scheduler.
    explicit ActorRuntime(caf::actor_system& host, Scheduling scheduling = Scheduling::rounds)
        : host_(&host), scheduling_(scheduling) {}

    [[nodiscard]] std::string_view name() const override { return "actors"; }
    Outcome run(Run run) override;

private:
    caf::actor_system& system_for(std::size_t agents);

    std::size_t threads_ = 0;
    caf::actor_system* host_ = nullptr;
    Scheduling scheduling_;
    std::optional<OwnSystem> own_;
};

} // namespace discsp
