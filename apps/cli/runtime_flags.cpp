#include "apps/cli/runtime_flags.hpp"

#include "actors/cluster/cluster_runtime.hpp"
#include "actors/in_process/actor_runtime.hpp"
#include "algorithms/runtime/simulator/simulator.hpp"
#include "apps/cli/network_flags.hpp"
#include "apps/cli/output.hpp"
#include "apps/cli/search_flags.hpp"

namespace discsp::cli {
namespace {

std::vector<std::string> nodes_of(const Arguments& arguments) {
    std::vector<std::string> addresses;
    for (const std::string& list : arguments.all("nodes")) {
        for (std::string_view rest = list; !rest.empty();) {
            addresses.emplace_back(trimmed(take_until(rest, ',')));
        }
    }
    return addresses;
}

std::vector<std::string> delay_words() {
    return {"cycle", "fixed:", "uniform:"};
}

} // namespace

std::vector<Flag> runtime_flags() {
    return {{"runtime", "actors|sim", "CAF actors (default), or the repeatable simulator"},
            threads_flag,
            scheduling_flag,
            {"delay", "MODEL", "simulator: cycle (default), fixed:N or uniform:A..B", false,
             delay_words},
            {"nodes", "HOST:PORT,...", "place all agents on these nodes", true},
            tls_flag,
            insecure_flag};
}

std::unique_ptr<Runtime> runtime_of(const Arguments& arguments) {
    const std::size_t threads = threads_of(arguments);
    const std::optional<Delay> delay = parse_delay(arguments.text("delay").value_or("cycle"));
    if (arguments.choice("runtime", {"actors", "sim"}) == "sim") {
        if (arguments.has("nodes")) {
            throw InputError("--nodes needs --runtime actors");
        }
        if (arguments.has(scheduling_flag.name)) {
            throw InputError("--scheduling needs --runtime actors");
        }
        if (threads > 1) {
            warn("--threads is ignored: the simulator has one thread");
        }
        return std::make_unique<Simulator>(delay);
    }
    if (delay) {
        throw InputError("--delay needs --runtime sim");
    }
    if (arguments.has("nodes")) {
        if (threads != 0) {
            warn("--threads is ignored: each node has its own");
        }
        return runtime_on(nodes_of(arguments), scheduling_of(arguments), security_of(arguments),
                          warn);
    }
    if (arguments.has(tls_flag.name)) {
        warn("--tls is ignored: without --nodes nothing leaves this process");
    }
    return std::make_unique<ActorRuntime>(threads, scheduling_of(arguments));
}

} // namespace discsp::cli
