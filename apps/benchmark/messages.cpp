#include "actors/in_process/actor_runtime.hpp"
#include "algorithms/runtime/simulator/simulator.hpp"
#include "apps/benchmark/bare_caf.hpp"
#include "apps/benchmark/markdown.hpp"
#include "apps/benchmark/search.hpp"
#include "apps/benchmark/sections.hpp"
#include "problems/generators/generators.hpp"

#include <fmt/format.h>

namespace discsp::benchmark {
namespace {

constexpr std::uint64_t abt_problems = 8;

Metrics run_abt(const RandomShape& shape, Runtime&& runtime) {
    Metrics total;
    total.cycles = total.simulated_time = 0;
    for (std::uint64_t seed = 1; seed <= abt_problems; ++seed) {
        total.append(
            solve(generate_random(shape, seed), search_by("abt", {{"order", "file"}}), runtime)
                .metrics);
    }
    return total;
}

Reading time_abt(const RandomShape& shape, Runtime&& runtime) {
    const Metrics total = run_abt(shape, std::move(runtime));
    return {.seconds = total.solve_seconds, .messages = static_cast<double>(total.tally.messages)};
}

/// ABT's own: as many actors and messages, and as many in flight as it sends in a cycle.
Traffic traffic_of(const RandomShape& shape) {
    const Metrics total = run_abt(shape, Simulator());
    return {shape.variables, total.tally.messages / total.cycles.value_or(1) + 1,
            total.tally.messages};
}

Sample rate_of(const Series& series) {
    return series.messages() / series.seconds();
}

} // namespace

void messages(const Options& options) {
    const RandomShape shape{options.sized<std::size_t>(20, 8), 10, 0.7, 0.3};
    const Traffic traffic = traffic_of(shape);
    const Words labels{"Bare CAF, work sharing", "Bare CAF, work stealing", "ABT, simulator",
                       "ABT, actors on one thread", "ABT, actors in a system with CAF's defaults"};
    const std::vector<Series> all = interleave(
        options.repeats, {[&] { return run_bare_caf(traffic, Scheduling::sharing); },
                          [&] { return run_bare_caf(traffic, Scheduling::stealing); },
                          [&] { return time_abt(shape, Simulator()); },
                          [&] { return time_abt(shape, ActorRuntime(1)); },
                          [&] { return time_abt(shape, ActorRuntime(OwnSystem().get())); }});
    const Sample bare = std::max(rate_of(all[0]), rate_of(all[1]), has_lower_median);
    const Sample simulated = rate_of(all[2]);

    print_head(fmt::format("ABT in file order on {} random problems: {} variables, {} values, "
                           "density {}, tightness {}. Bare CAF has as many typed actors on one "
                           "thread, which only pass on messages of {} bytes, {} at a time.",
                           abt_problems, shape.variables, shape.values, shape.density,
                           shape.tightness, bare_message_bytes(), traffic.in_flight),
               {"Program", "Messages", "Million messages a second", "Against the faster bare CAF",
                "Against the simulator"});
    for (std::size_t at = 0; at < all.size(); ++at) {
        const Sample rate = rate_of(all[at]);
        print_row({labels[at], figure(median(all[at].messages())), spread(rate / 1e6),
                   spread(rate / bare), spread(rate / simulated)});
    }
}

} // namespace discsp::benchmark
