#include "actors/actor_runtime.hpp"
#include "actors/nodes/node_runtime.hpp"
#include "algorithms/solve.hpp"
#include "apps/benchmark/node_process.hpp"
#include "apps/benchmark/sections.hpp"
#include "problems/generators/generators.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace discsp::benchmark {
namespace {

NodeRuntime runtime_on(const NodeProcess& first, const NodeProcess& second) {
    return {{first.address(), second.address()}, {}, [](const std::string& warning) {
                throw std::runtime_error(warning); // a lost node would spoil the figures
            }};
}

void compare_rounds() {
    const Problem problem = generate_colouring({10'000, 27'000, 3, false}, 1);
    SolveOptions options;
    options.algorithm = "dba";
    options.settings = {{"max-rounds", "200"}};
    fmt::print("200 rounds of DBA on 10,000 agents and 27,000 edges: the median of 3 runs\n");
    fmt::print("{:<26}{:>12}{:>10}{:>10}\n", "runtime", "messages", "seconds", "ratio");
    double baseline = 0;
    const auto print_row = [&](std::string_view label, Runtime&& runtime) {
        std::vector<Metrics> runs(3);
        std::ranges::generate(runs, [&] { return solve(problem, options, runtime).metrics; });
        std::ranges::sort(runs, {}, &Metrics::solve_seconds);
        const Metrics& median = runs[1];
        baseline = baseline == 0 ? median.solve_seconds : baseline;
        fmt::print("{:<26}{:>12}{:>10.2f}{:>10.2f}\n", label, median.tally.messages,
                   median.solve_seconds, median.solve_seconds / baseline);
    };
    print_row("one process", ActorRuntime());
    print_row("one process, 1 thread", ActorRuntime(1));
    const NodeProcess first;
    const NodeProcess second;
    print_row("two nodes", runtime_on(first, second));
}

void watch_memory() {
    const NodeProcess first;
    const NodeProcess second;
    NodeRuntime runtime = runtime_on(first, second);
    fmt::print("\nA node's resident memory, colouring graphs of 40 vertices with another node\n");
    fmt::print("{:>8}{:>12}\n", "runs", "kilobytes");
    for (std::uint64_t runs = 1; runs <= 1000; ++runs) {
        solve(generate_colouring({40, 80, 3, true}, runs), {}, runtime);
        if (runs % 200 == 0) {
            fmt::print("{:>8}{:>12}\n", runs, first.resident_kilobytes());
        }
    }
}

} // namespace

void nodes() {
    compare_rounds();
    watch_memory();
}

} // namespace discsp::benchmark
