#include "actors/actor_runtime.hpp"

#include "actors/broker.hpp"
#include "actors/own_system.hpp"
#include "actors/station/station.hpp"

#include <caf/scoped_actor.hpp>
#include <caf/send.hpp>

namespace discsp {

ActorRuntime::ActorRuntime(std::size_t threads) : threads_(threads) {}

ActorRuntime::~ActorRuntime() = default;

Outcome ActorRuntime::run(Run run) {
    const std::size_t threads =
        threads_ != 0 ? threads_ : OwnSystem::threads_to_suit(run.agents.size());
    if (!system_ || system_->threads() != threads) {
        system_ = std::make_unique<OwnSystem>(threads);
    }

    constexpr StationId only{0};
    Broker broker(1, run.agents.size());
    const caf::scoped_actor self(system_->get());
    const StationHandle station = start_station(system_->get(), run.rules, run.agents, self);
    while (!broker.is_over()) {
        self->receive([&](StationStatus& status) { broker.note(only, std::move(status)); });
        if (run.rules.on_progress && !broker.is_over()) {
            run.rules.on_progress(broker.tally());
        }
    }
    caf::anon_send(station, Finish{});
    self->receive([&](StationReport& report) { broker.collect(only, std::move(report)); });
    return std::move(broker).outcome();
}

} // namespace discsp
