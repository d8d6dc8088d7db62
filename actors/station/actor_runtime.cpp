#include "actors/station/actor_runtime.hpp"

#include "actors/station/station.hpp"
#include "actors/station/termination_detector.hpp"
#include "actors/system/blocking_queue.hpp"

namespace discsp {

caf::actor_system& ActorRuntime::system_for(std::size_t agents) {
    if (host_ != nullptr) {
        return *host_;
    }
    const std::size_t threads = OwnSystem::threads_for(agents, threads_);
    return (own_ && own_->threads() >= threads ? *own_ : own_.emplace(threads)).get();
}

Outcome ActorRuntime::run(Run run) {
    constexpr StationId only{0};
    TerminationDetector broker(1, run.agents.size());
    BlockingQueue<StationStatus> statuses;
    Station station(system_for(run.agents.size()), run.run_options, Placement(), only, run.agents,
                    {[&](StationStatus status) { statuses.push(std::move(status)); }, nullptr});
    run.agents = IdVector<AgentId, AgentSetup>(); // frees their husks
    station.start();
    while (!broker.is_over()) {
        if (std::optional<StationStatus> status = statuses.pop()) {
            broker.note(only, std::move(*status));
            if (run.run_options.on_progress && !broker.is_over()) {
                run.run_options.on_progress(broker.tally());
            }
        }
    }
    broker.collect(only, station.finish());
    return broker.outcome();
}

} // namespace discsp
