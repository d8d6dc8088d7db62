#include "algorithms/runtime/simulator/simulator.hpp"
#include "apps/benchmark/markdown.hpp"
#include "apps/benchmark/search.hpp"
#include "apps/benchmark/sections.hpp"
#include "problems/generators/generators.hpp"
#include "problems/support/text.hpp"

#include <fmt/format.h>

#include <future>

namespace discsp::benchmark {
namespace {

constexpr std::size_t graph_size = 120;
constexpr std::uint64_t cycle_cap = 10'000;

struct Batch {
    double mean_cycles = 0;
    std::size_t solved = 0;
};

Batch run_batch(SolveOptions search, std::size_t edges, std::size_t batch, std::size_t trials) {
    Batch result;
    search.limits.max_cycles = cycle_cap;
    for (search.seed = batch * trials + 1; search.seed <= (batch + 1) * trials; ++search.seed) {
        Simulator simulator;
        const Answer answer =
            solve(generate_colouring({graph_size, edges, 3, true}, search.seed), search, simulator);
        result.mean_cycles += static_cast<double>(answer.metrics.cycles.value_or(cycle_cap));
        result.solved += answer.status == Status::solved ? 1 : 0;
    }
    result.mean_cycles /= static_cast<double>(trials);
    return result;
}

/// Run lengths have a heavy tail, so the mean of one batch varies a good deal. Nothing is timed,
/// so the batches run side by side.
void print_cycles(const std::string& algorithm, std::size_t batches, std::size_t trials) {
    for (const std::size_t edges : {graph_size * 2, graph_size * 27 / 10}) {
        std::vector<std::future<Batch>> running(batches);
        for (std::size_t at = 0; at < batches; ++at) {
            running[at] =
                std::async(std::launch::async, run_batch, search_by(algorithm), edges, at, trials);
        }
        Sample means(batches);
        std::size_t solved = 0;
        for (std::size_t at = 0; at < batches; ++at) {
            const Batch batch = running[at].get();
            means[at] = batch.mean_cycles;
            solved += batch.solved;
        }
        print_row({as_code(algorithm), with_commas(edges),
                   figure(means.sum() / static_cast<double>(batches)),
                   figure(means.min()) + " to " + figure(means.max()), with_commas(solved)});
    }
}

} // namespace

void cycles(const Options& options) {
    const auto batches = options.sized<std::size_t>(10, 2);
    const auto trials = options.sized<std::size_t>(100, 1);
    print_head(fmt::format("Simulated cycles to 3-colour solvable graphs of {} vertices, in {} "
                           "batches of {}, each run cut off at {}. They are the same every time.",
                           graph_size, batches, trials, with_commas(cycle_cap)),
               {"Algorithm", "Edges", "Mean cycles", "Range of the batches' means", "Solved"});
    print_cycles("awc", batches, trials);
    print_cycles("dba", batches, trials);
}

} // namespace discsp::benchmark
