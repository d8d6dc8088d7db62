#include "actors/actor_runtime.hpp"
#include "algorithms/simulator/simulator.hpp"
#include "algorithms/solve.hpp"
#include "apps/benchmark/sections.hpp"
#include "problems/generators/generators.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace discsp::benchmark {
namespace {

constexpr std::uint64_t problems = 8;

std::vector<Metrics> measure(Runtime& runtime) {
    SolveOptions options;
    options.algorithm = "abt";
    options.settings = {{"order", "file"}};
    std::vector<Metrics> runs;
    for (std::uint64_t seed = 1; seed <= problems; ++seed) {
        runs.push_back(solve(generate_random({20, 10, 0.7, 0.3}, seed), options, runtime).metrics);
    }
    return runs;
}

void print_row(std::string_view label, const std::vector<Metrics>& runs,
               const std::vector<Metrics>& simulated) {
    double messages = 0;
    double simulated_messages = 0;
    double seconds = 0;
    double worst_ratio = 0;
    for (std::size_t at = 0; at < runs.size(); ++at) {
        const auto sent = static_cast<double>(runs[at].tally.messages);
        const auto baseline = static_cast<double>(simulated[at].tally.messages);
        messages += sent;
        simulated_messages += baseline;
        seconds += runs[at].solve_seconds;
        worst_ratio = std::max(worst_ratio, sent / baseline);
    }
    fmt::print("{:<20}{:>12.0f}{:>10.2f}{:>14.0f}{:>16.2f}{:>14.2f}\n", label, messages, seconds,
               messages / seconds, messages / simulated_messages, worst_ratio);
}

} // namespace

void throughput() {
    fmt::print("ABT in file order on {} random problems: 20 variables, 10 values, density 0.7, "
               "tightness 0.3\n",
               problems);
    fmt::print("{:<20}{:>12}{:>10}{:>14}{:>16}{:>14}\n", "runtime", "messages", "seconds",
               "messages/s", "vs simulator", "worst one");
    Simulator simulator;
    const std::vector<Metrics> simulated = measure(simulator);
    print_row("simulator", simulated, simulated);
    for (const std::size_t threads : {1U, 2U, 8U}) {
        ActorRuntime actors(threads);
        print_row(fmt::format("actors, {} thread{}", threads, threads == 1 ? "" : "s"),
                  measure(actors), simulated);
    }
    OwnSystem host;
    ActorRuntime embedded(host.get());
    print_row("CAF's defaults", measure(embedded), simulated);
}

} // namespace discsp::benchmark
