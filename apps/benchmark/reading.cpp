#include "algorithms/core/limits.hpp"
#include "apps/benchmark/markdown.hpp"
#include "apps/benchmark/own_process.hpp"
#include "apps/benchmark/sections.hpp"
#include "problems/formats/read.hpp"
#include "problems/support/random.hpp"
#include "problems/support/text.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <iterator>

namespace discsp::benchmark {
namespace {

std::string graph_text(std::size_t vertices) {
    Random random(1);
    std::string text = fmt::format("p edge {} {}\n", vertices, 2 * vertices);
    for (std::size_t edge = 0; edge < 2 * vertices; ++edge) {
        fmt::format_to(std::back_inserter(text), "e {} {}\n", random.between(1, vertices),
                       random.between(1, vertices));
    }
    return text;
}

Reading read_graph(std::size_t vertices) {
    std::string bytes = graph_text(vertices);
    const ReadOptions options{3};
    const Clock::time_point start = Clock::now();
    std::vector<Source> sources;
    sources.push_back(decode_source("graph", std::move(bytes), options.warn));
    const Problem problem = read_problem(sources, options);
    return {.seconds = seconds_since(start), .peak_bytes = peak_bytes(getpid())};
}

} // namespace

void reading(const Options& options) {
    print_head("Decoding and reading a random DIMACS graph that is already in memory.",
               {"Vertices", "Edges", "Seconds", "Peak MB"});
    const std::vector<std::size_t> sizes =
        options.sized<std::vector<std::size_t>>({100'000, 1'000'000}, {100, 1'000});
    const std::vector<Series> all = interleave(options.repeats, sizes, [](std::size_t vertices) {
        return in_own_process([&] { return read_graph(vertices); });
    });
    for (std::size_t at = 0; at < sizes.size(); ++at) {
        print_row({with_commas(sizes[at]), with_commas(2 * sizes[at]), spread(all[at].seconds()),
                   spread(all[at].of(&Reading::peak_bytes) / megabyte)});
    }
}

} // namespace discsp::benchmark
