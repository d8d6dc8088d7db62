#include "actors/in_process/actor_runtime.hpp"
#include "apps/benchmark/command.hpp"
#include "apps/benchmark/markdown.hpp"
#include "apps/benchmark/own_process.hpp"
#include "apps/benchmark/search.hpp"
#include "apps/benchmark/sections.hpp"
#include "problems/generators/generators.hpp"
#include "problems/support/text.hpp"

#include <fmt/format.h>
#include <unistd.h>

namespace discsp::benchmark {
namespace {

/// Times the messages between two reports of progress, which leaves out setting up and closing
/// down. They are at least a round and `least_seconds` apart. With two colours there is no
/// solution, so the rounds go on at every size.
Reading time_a_round(std::size_t agents, double least_seconds) {
    const Problem problem = generate_colouring({agents, 2 * agents, 2, false}, 1);
    const std::uint64_t in_a_round = 4 * problem.constraints.size(); // `ok?` and `improve` each way
    Reading result{.bytes_before = resident_bytes(getpid())};

    SolveOptions search = search_by("dba", {{"max-rounds", "unlimited"}});
    const auto is_timed = std::make_shared<std::atomic<bool>>(false);
    search.limits.interrupted = is_timed;
    Clock::time_point start;
    std::uint64_t sent_at_start = 0;
    search.on_progress = [&](const Standing& standing) {
        if (sent_at_start == 0) {
            start = Clock::now();
            sent_at_start = standing.tally.messages;
        }
        const double seconds = seconds_since(start);
        const std::uint64_t sent = standing.tally.messages - sent_at_start;
        if (sent >= in_a_round && seconds >= least_seconds && !is_timed->exchange(true)) {
            result.seconds = seconds * static_cast<double>(in_a_round) / static_cast<double>(sent);
        }
    };
    ActorRuntime runtime(1);
    solve(problem, search, runtime);
    if (!*is_timed) {
        throw std::runtime_error("dba ended before a round was timed");
    }
    result.peak_bytes = peak_bytes(getpid());
    return result;
}

void compare_sizes(const Options& options) {
    const std::vector<std::size_t> sizes =
        options.sized<std::vector<std::size_t>>({1'000, 10'000, 100'000, 1'000'000}, {20, 200});
    const std::vector<Series> all = interleave(options.repeats, sizes, [&](std::size_t agents) {
        return in_own_process([&] { return time_a_round(agents, options.sized(1.0, 0.0)); });
    });
    print_head("Rounds of `dba` on one thread, on a graph with two edges for each vertex and two "
               "colours, without setting up. Bytes are the peak resident memory of a process that "
               "does nothing else: first all of it, then less what it held with only the problem.",
               {"Agents", "Milliseconds a round", "Against the row above", "Bytes for each agent",
                "Without the problem"});
    for (std::size_t at = 0; at < sizes.size(); ++at) {
        const Sample peak = all[at].of(&Reading::peak_bytes);
        const auto agents = static_cast<double>(sizes[at]);
        print_row({with_commas(sizes[at]), spread(all[at].seconds() * 1e3),
                   at == 0 ? "–" : spread(all[at].seconds() / all[at - 1].seconds()),
                   spread(peak / agents),
                   spread((peak - all[at].of(&Reading::bytes_before)) / agents)});
    }
}

void time_whole_process(const std::string& kind, std::size_t repeats) {
    const ProblemFile file(kind);
    const Series runs = interleave(repeats, {[&] { return file.solve(""); }}).front();
    runs.expect("discsp", Status::solved);
    print_row({as_code(kind), with_commas(repeats), spread(runs.whole_seconds()),
               spread(runs.of(&Reading::peak_bytes) / megabyte)});
}

} // namespace

void scale(const Options& options) {
    compare_sizes(options);
    print_head("The whole process of `discsp solve --json` with default flags, reading included.",
               {"Problem", "Runs", "Seconds", "Peak MB"});
    time_whole_process("queens --size 4", options.sized<std::size_t>(10, 1) * options.repeats);
    time_whole_process(options.sized("colouring --vertices 100000 --edges 200000 --solvable",
                                     "colouring --vertices 20 --edges 40 --solvable"),
                       options.repeats);
}

} // namespace discsp::benchmark
