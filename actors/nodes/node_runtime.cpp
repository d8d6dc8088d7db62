#include "actors/nodes/node_runtime.hpp"

#include "actors/net/framing.hpp"
#include "actors/nodes/placement.hpp"
#include "actors/nodes/survivors.hpp"
#include "actors/remote/charter.hpp"
#include "actors/remote/coordinator.hpp"
#include "actors/wire/shipment.hpp"

#include <fmt/core.h>

namespace discsp {
namespace {

Outcome attempt(const Run& run, Coordinator& coordinator) {
    frame::Charter charter = draw_up_charter(run.rules, coordinator.contacts(),
                                             place(run, coordinator.contacts().size()));
    for (const StationId station : charter.contacts.ids()) {
        charter.station = station;
        std::string shipment = pack_shipment(run.agents, charter.seating, station);
        if (shipment.size() > Framing::most_frame_bytes / 2) {
            throw InputError(fmt::format(
                "a node's share of the problem is past the limit of {} bytes; use more nodes",
                Framing::most_frame_bytes / 2));
        }
        coordinator.tell(station,
                         frame::Job{charter, run.rules.on_message != nullptr, std::move(shipment)});
    }
    return coordinator.conduct(charter.seating);
}

} // namespace

NodeRuntime::NodeRuntime(const std::vector<std::string>& addresses, const Security& security,
                         Warn warn)
    : warn_(std::move(warn)), exchange_(security) {
    if (addresses.empty() || addresses.size() > most_stations) {
        throw InputError(fmt::format("a run takes from 1 to {} nodes", most_stations));
    }
    for (const std::string& address : addresses) {
        nodes_.push_back(Address::parse(address));
    }
}

void NodeRuntime::call(const std::vector<Address>& nodes, const Limits& limits,
                       Coordinator& coordinator) {
    const auto is_stopping = [&] { return limits.reached().has_value(); };
    for (const Address& node : nodes) {
        try {
            Socket socket = Socket::dial(node, is_stopping);
            if (!exchange_.may_be_public() && !socket.remote_address().is_loopback()) {
                warn_(fmt::format(
                    "constraints go to node {} in plain text; pass --tls DIR, or --insecure",
                    node.text()));
            }
            coordinator.add({node.text(), node.text()},
                            exchange_.link(std::move(socket), Side::caller));
        } catch (const NetworkError& error) {
            if (is_stopping()) {
                return coordinator.keep_watch();
            }
            throw StationLost(
                id_at<StationId>(coordinator.contacts().size()),
                fmt::format("node {}: cannot reach it: {}", node.text(), error.what()),
                std::nullopt, true);
        }
    }
    coordinator.await_openings();
}

Outcome NodeRuntime::run(Run run) {
    Survivors survivors(nodes_, warn_);
    Tally spent;
    for (bool have_all_answered = false;;) {
        Coordinator coordinator(run.rules, "node");
        try {
            call(survivors.addresses(), run.rules.limits, coordinator);
            have_all_answered = true;
            Outcome outcome;
            if (const std::optional<Ending> limit = coordinator.limit()) {
                outcome.ending = *limit;
                outcome.values.resize(run.agents.size(), no_value);
            } else {
                outcome = attempt(run, coordinator);
            }
            outcome.tally.append(spent);
            return outcome;
        } catch (const StationLost& lost) {
            if (!have_all_answered) {
                throw;
            }
            survivors.judge(lost, coordinator.silent_stations());
            spent.append(coordinator.tally());
        }
    }
}

} // namespace discsp
