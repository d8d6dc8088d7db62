#include "apps/benchmark/command.hpp"
#include "apps/benchmark/markdown.hpp"
#include "apps/benchmark/sections.hpp"
#include "problems/support/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace discsp::benchmark {
namespace {

constexpr std::size_t transmitters = 16;

/// Frequencies that must keep further apart than the band allows. The search never ends, and in
/// each round every agent evaluates all its values against all the others.
std::string crowded_band(std::size_t frequencies) {
    std::string variables;
    std::string constraints;
    for (std::size_t one = 0; one < transmitters; ++one) {
        variables += fmt::format("  f{}: {{domain: band}}\n", one);
        for (std::size_t other = 0; other < one; ++other) {
            constraints += fmt::format("  gap{0}_{1}: {{require: abs(f{0} - f{1}) > {2}}}\n", one,
                                       other, frequencies / 12);
        }
    }
    return fmt::format("domains:\n  band: {{values: [1 .. {}]}}\nvariables:\n{}constraints:\n{}",
                       frequencies, variables, constraints);
}

void compare_threads(std::size_t repeats, const std::string& label, const ProblemFile& file,
                     const std::string& flags) {
    const std::vector<Series> all =
        interleave(repeats, Words{"--threads 1", "--threads 2", ""},
                   [&](const std::string& choice) { return file.solve(flags, words_of(choice)); });
    const Sample one = all[0].seconds();
    const Sample two = all[1].seconds();
    const Sample by_default = all[2].seconds();
    print_row({label, as_code(flags), figure(median(one)), figure(median(two)),
               figure(median(by_default)), spread(one / two),
               spread(by_default / std::min(one, two, has_lower_median))});
}

} // namespace

void threads(const Options& options) {
    const Words columns{"Problem",
                        "Flags",
                        "1 thread",
                        "2 threads",
                        "Default",
                        "Speed-up of 2 threads",
                        "Default against the better"};
    std::size_t repeats = options.repeats;
    const auto compare = [&](const char* full, const char* tiny, const std::string& flags) {
        const char* const kind = options.sized(full, tiny);
        compare_threads(repeats, as_code(kind), ProblemFile(kind), flags);
    };
    const char* const tiny_graph = "colouring --vertices 20 --edges 80 --penalty 9";

    print_head("Many agents, or much work in a turn: `solve_seconds` of `discsp solve`, which "
               "includes setting up the agents.",
               columns);
    compare("colouring --vertices 10000 --edges 27000", "colouring --vertices 20 --edges 80",
            "--algorithm dba --set max-rounds=30");
    compare("colouring --vertices 10000 --edges 27000 --penalty 9", tiny_graph,
            "--algorithm dsa --max-cycles 40");
    compare("timetable --departments 16 --nurses 50 --assignments 280", "timetable --departments 2",
            "--algorithm awc-agent-order");
    const auto frequencies = options.sized<std::size_t>(5000, 24);
    compare_threads(repeats,
                    fmt::format("{} agents that space out {} frequencies", transmitters,
                                with_commas(frequencies)),
                    ProblemFile("band.yaml", crowded_band(frequencies)),
                    "--algorithm dba --set max-rounds=10");

    repeats *= options.sized<std::size_t>(3, 1); // short runs vary more
    print_head(fmt::format("The same on small problems, with {}.", counted(repeats, "repeat")),
               columns);
    compare("random --variables 20", "random --variables 6", "--algorithm abt");
    compare("queens --size 50", "queens --size 6", "--algorithm awc");
    compare("random --variables 14 --values 6 --density 0.6 --tightness 0.6 --penalty 9",
            "random --variables 4 --penalty 9", "--algorithm syncbb");
    compare("colouring --vertices 1000 --edges 2700 --penalty 9", tiny_graph,
            "--algorithm dsa --max-cycles 100");
}

} // namespace discsp::benchmark
