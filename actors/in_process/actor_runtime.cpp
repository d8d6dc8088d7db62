#include "actors/in_process/actor_runtime.hpp"

#include "actors/free/free_station.hpp"
#include "actors/rounds/round_station.hpp"
#include "actors/station/termination_detector.hpp"
#include "actors/system/blocking_queue.hpp"

#include <utility>

namespace discsp {
namespace {

template <class Station>
Outcome run_at_one(caf::actor_system& system, Run run) {
    constexpr StationId only{0};
    TerminationDetector broker(1, run.agents.size());
    BlockingQueue<StationStatus> statuses;
    Station station(system, run.run_options, Placement(), only, run.agents,
                    {[&](StationStatus status) { statuses.push(std::move(status)); }});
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

} // namespace

caf::actor_system& ActorRuntime::system_for(std::size_t agents) {
    if (host_ != nullptr) {
        return *host_;
    }
    const std::size_t threads = OwnSystem::threads_for(agents, threads_);
    return (own_ && own_->threads() >= threads ? *own_ : own_.emplace(threads)).get();
}

Outcome ActorRuntime::run(Run run) {
    caf::actor_system& system = system_for(run.agents.size());
    return scheduling_ == Scheduling::free ? run_at_one<FreeStation>(system, std::move(run))
                                           : run_at_one<RoundStation>(system, std::move(run));
}

} // namespace discsp
