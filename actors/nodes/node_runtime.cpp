#include "actors/nodes/node_runtime.hpp"

#include "actors/net/framing.hpp"
#include "actors/nodes/place_agents.hpp"
#include "actors/nodes/survivors.hpp"
#include "actors/remote/coordinator.hpp"
#include "actors/remote/run_config.hpp"
#include "actors/wire/shipment.hpp"

#include <fmt/core.h>

#include <random>
#include <thread>

namespace discsp {
namespace {

Outcome attempt(const Run& run, Coordinator& coordinator) {
    frame::RunConfig config = config_for(run.run_options, coordinator.contacts(),
                                         place(run, coordinator.contacts().size()));
    for (const StationId station : config.contacts.ids()) {
        config.station = station;
        std::string shipment = pack_shipment(run.agents, config.placement, station);
        if (shipment.size() > Framing::most_frame_bytes / 2) {
            throw InputError(fmt::format(
                "a node's share of the problem is past the limit of {} bytes; use more nodes",
                Framing::most_frame_bytes / 2));
        }
        coordinator.tell(station, frame::Job{config, run.run_options.on_message != nullptr,
                                             std::move(shipment), run.run_options.is_reported});
    }
    return coordinator.conduct(config.placement);
}

Outcome ended_by(Ending ending) {
    Outcome outcome;
    outcome.ending = ending;
    return outcome;
}

/// The bound goes, since it may rest on a solution that was lost.
void salvage(Outcome cut_short, Outcome& earlier) {
    cut_short.tally.bound = 0;
    earlier.tally.append(cut_short.tally);
    for (const IdVector<AgentId, Value>& values :
         {cut_short.values_with_incumbent(), cut_short.values}) {
        if (std::ranges::any_of(values, [](Value value) { return value != no_value; })) {
            earlier.salvaged.push_back(values);
        }
    }
}

/// Pauses between calls to a node that is busy. They grow, and are random, so that runs which each
/// hold a place that another needs do not go on colliding.
class Backoff {
public:
    void pause(const NodeBusy& busy, const Limits& limits, const Warn& warn) {
        using namespace std::chrono_literals;
        if (longest_ >= 1s && !std::exchange(has_warned_, true)) {
            warn(fmt::format("{}; waiting for a place", busy.what()));
        }
        std::random_device entropy;
        const Clock::time_point end =
            Clock::now() + longest_ / 2 + entropy() * 1ms % (longest_ / 2);
        while (Clock::now() < end && !limits.reached()) {
            std::this_thread::sleep_for(5ms);
        }
        longest_ = std::min(2 * longest_, 1000ms);
    }

private:
    std::chrono::milliseconds longest_{10};
    bool has_warned_ = false;
};

} // namespace

NodeRuntime::NodeRuntime(std::unique_ptr<Dialer> dialer, const std::vector<std::string>& addresses,
                         Warn warn)
    : warn_(std::move(warn)), dialer_(std::move(dialer)) {
    if (addresses.empty() || addresses.size() > most_stations) {
        throw InputError(fmt::format("a run takes from 1 to {} nodes", most_stations));
    }
    for (const std::string& address : addresses) {
        nodes_.push_back(Address::parse(address));
    }
}

void NodeRuntime::call(const std::vector<Address>& nodes, const Limits& limits,
                       Coordinator& coordinator) {
    for (const Address& node : nodes) {
        const auto station = id_at<StationId>(coordinator.contacts().size());
        try {
            coordinator.add({node.text(), node.text()}, dialer_->call(node, station, limits));
        } catch (const NetworkError& error) {
            if (limits.reached()) {
                return coordinator.keep_watch();
            }
            throw StationLost(
                station, fmt::format("node {}: cannot reach it: {}", node.text(), error.what()),
                std::nullopt, true);
        }
    }
    coordinator.await_openings();
}

Outcome NodeRuntime::run(Run run) {
    Survivors survivors(nodes_, warn_);
    Outcome earlier;
    const auto with_earlier = [&](Outcome outcome) {
        outcome.values.resize(run.agents.size(), no_value);
        outcome.tally.append(earlier.tally);
        outcome.salvaged = std::move(earlier.salvaged);
        return outcome;
    };
    Backoff backoff;
    std::optional<NodeBusy> busy;
    for (const bool is_first = !have_all_answered_;;) {
        if (busy) { // by now the places that it held on other nodes are free
            backoff.pause(*std::exchange(busy, std::nullopt), run.run_options.limits, warn_);
        }
        Coordinator coordinator(run.run_options, "node");
        try {
            call(survivors.addresses(), run.run_options.limits, coordinator);
            have_all_answered_ = true;
            const std::optional<Ending> limit = coordinator.limit();
            return with_earlier(limit ? ended_by(*limit) : attempt(run, coordinator));
        } catch (const Stopped& stopped) {
            return with_earlier(ended_by(stopped.ending));
        } catch (const NodeBusy& refusal) {
            busy = refusal;
        } catch (const StationLost& lost) {
            if (!have_all_answered_) {
                throw;
            }
            salvage(coordinator.so_far(), earlier);
            try {
                survivors.judge(lost, coordinator.silent_stations());
                nodes_ = survivors.addresses();
            } catch (const NetworkError&) {
                if (is_first && earlier.salvaged.empty()) { // an earlier run may hold a solution
                    throw;
                }
                Outcome outcome = ended_by(Ending::nodes_lost);
                outcome.loss = std::current_exception();
                return with_earlier(std::move(outcome));
            }
        }
    }
}

} // namespace discsp
