#include "algorithms/simulator/simulator.hpp"
#include "algorithms/solve.hpp"
#include "apps/benchmark/sections.hpp"
#include "problems/generators/generators.hpp"

#include <fmt/core.h>

namespace discsp::benchmark {
namespace {

constexpr std::size_t vertices = 120;
constexpr std::uint64_t trials = 100;
constexpr std::uint64_t cap = 10'000;

void print_row(std::string_view label, SolveOptions options) {
    options.limits.max_cycles = cap;
    fmt::print("{:<20}", label);
    for (const std::size_t edges : {vertices * 2, vertices * 27 / 10}) {
        std::uint64_t total = 0;
        std::uint64_t solved = 0;
        for (options.seed = 1; options.seed <= trials; ++options.seed) {
            Simulator simulator;
            const Answer answer = solve(
                generate_colouring({vertices, edges, 3, true}, options.seed), options, simulator);
            total += answer.metrics.cycles.value();
            solved += answer.status == Status::solved ? 1 : 0;
        }
        fmt::print("{:>12.1f}{:>8}", static_cast<double>(total) / trials, solved);
    }
    fmt::print("\n");
}

SolveOptions options_for(std::string algorithm, Settings::Values settings = {}) {
    SolveOptions options;
    options.algorithm = std::move(algorithm);
    options.settings = std::move(settings);
    return options;
}

} // namespace

void cycles() {
    fmt::print("Mean cycles to 3-colour solvable graphs of {} vertices: {} trials, cap {}\n",
               vertices, trials, cap);
    fmt::print("{:<20}{:>12}{:>8}{:>12}{:>8}\n", "algorithm", "2n edges", "solved", "2.7n edges",
               "solved");
    print_row("awc", options_for("awc"));
    print_row("awc, learning=none", options_for("awc", {{"learning", "none"}}));
    print_row("dba", options_for("dba"));
}

} // namespace discsp::benchmark
