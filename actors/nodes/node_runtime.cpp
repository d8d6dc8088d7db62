#include "actors/nodes/node_runtime.hpp"

#include "actors/nodes/placement.hpp"
#include "actors/remote/charter.hpp"
#include "actors/remote/coordinator.hpp"
#include "actors/wire/shipment.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

namespace discsp {
namespace {

Outcome attempt(const Run& run, Coordinator& coordinator) {
    frame::Charter charter = draw_up_charter(run.rules, coordinator.contacts(),
                                             place(run, coordinator.contacts().size()));
    for (const StationId station : charter.contacts.ids()) {
        charter.station = station;
        coordinator.tell(station, frame::Job{charter, run.rules.on_message != nullptr,
                                             pack_shipment(run.agents, charter.seating, station)});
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
            coordinator.add({node.text(), node.text()},
                            exchange_.link(Socket::dial(node, is_stopping), Side::caller));
        } catch (const NetworkError& error) {
            if (is_stopping()) {
                return coordinator.keep_watch();
            }
            throw StationLost(
                id_at<StationId>(coordinator.contacts().size()),
                fmt::format("node {}: cannot reach it: {}", node.text(), error.what()));
        }
    }
    coordinator.await_openings();
}

Outcome NodeRuntime::run(Run run) {
    std::vector<Address> nodes = nodes_;
    Tally spent;
    for (bool have_all_answered = false;;) {
        Coordinator coordinator(run.rules, "node");
        try {
            call(nodes, run.rules.limits, coordinator);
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
            nodes.erase(nodes.begin() + static_cast<std::ptrdiff_t>(index_of(lost.station)));
            if (nodes.empty()) {
                throw NetworkError(fmt::format("lost {}; no node is left", lost.what()));
            }
            warn_(fmt::format("lost {}; going on with {}", lost.what(),
                              counted(nodes.size(), "node")));
            spent.append(coordinator.tally());
        }
    }
}

} // namespace discsp
