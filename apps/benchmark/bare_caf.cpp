#include "apps/benchmark/bare_caf.hpp"

#include "algorithms/protocols/backtracking/abt/abt.hpp"
#include "algorithms/runtime/driver.hpp"

#include <caf/actor_system.hpp>
#include <caf/actor_system_config.hpp>
#include <caf/allowed_unsafe_message_type.hpp>
#include <caf/send.hpp>
#include <caf/typed_event_based_actor.hpp>

#include <array>
#include <latch>

namespace discsp::benchmark {

struct Parcel {
    std::size_t hops_left;
    std::array<std::byte, sizeof(Letter<AbtAgent::Ok>) - sizeof(std::size_t)> load;
};

} // namespace discsp::benchmark

CAF_ALLOW_UNSAFE_MESSAGE_TYPE(discsp::benchmark::Parcel)

namespace discsp::benchmark {
namespace {

using Forwarder = caf::typed_actor<caf::reacts_to<Parcel>>;

Forwarder::behavior_type forward_parcels(Forwarder::pointer self, const std::vector<Forwarder>* all,
                                         std::size_t place, std::latch* arrivals) {
    return {[=, next = place](const Parcel& parcel) mutable {
        if (parcel.hops_left == 0) {
            arrivals->count_down();
            return;
        }
        do {
            next = next + 1 == all->size() ? 0 : next + 1;
        } while (next == place);
        self->send((*all)[next], Parcel{parcel.hops_left - 1, parcel.load});
    }};
}

} // namespace

std::size_t bare_message_bytes() {
    return sizeof(Parcel);
}

Reading run_bare_caf(Traffic traffic, Scheduling scheduling) {
    std::latch arrivals(static_cast<std::ptrdiff_t>(traffic.in_flight));
    caf::actor_system_config config;
    config.set("scheduler.max-threads", 1);
    config.set("scheduler.policy",
               scheduling == Scheduling::sharing ? caf::atom("sharing") : caf::atom("stealing"));
    caf::actor_system system(config);
    std::vector<Forwarder> all(traffic.actors);
    for (std::size_t place = 0; place < all.size(); ++place) {
        all[place] = system.spawn(forward_parcels, &all, place, &arrivals);
    }

    const std::size_t hops = traffic.messages / traffic.in_flight;
    const Clock::time_point start = Clock::now();
    for (std::size_t parcel = 0; parcel < traffic.in_flight; ++parcel) {
        caf::anon_send(all[parcel % all.size()], Parcel{hops, {}});
    }
    arrivals.wait();
    return {.seconds = seconds_since(start),
            .messages = static_cast<double>((hops + 1) * traffic.in_flight)};
}

} // namespace discsp::benchmark
