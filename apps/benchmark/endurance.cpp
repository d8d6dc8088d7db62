#include "apps/benchmark/command.hpp"
#include "apps/benchmark/markdown.hpp"
#include "apps/benchmark/own_process.hpp"
#include "apps/benchmark/sections.hpp"

#include <fmt/format.h>

#include <thread>

namespace discsp::benchmark {

void endurance(const Options& options) {
    // Too dense to have a solution, and too large for a proof of that.
    const char* const kind = "colouring --vertices 1000 --edges 2700";
    const std::chrono::milliseconds between_looks(options.sized(60'000, 30));
    const ProblemFile file(kind);
    print_head(fmt::format("The memory of one `discsp solve` with default flags on `{}`, which it "
                           "cannot finish.",
                           kind),
               {"Seconds", "Resident MB", "Peak MB so far", "Peak against the row above"});
    Process search(discsp_command("solve", {file.path()}));
    double last_peak = 0;
    for (int look = 1; look <= 10; ++look) {
        std::this_thread::sleep_for(between_looks);
        if (search.has_ended()) {
            const Finished finished = search.wait();
            throw std::runtime_error(fmt::format("the search ended early, with code {}\n{}",
                                                 finished.code, finished.err));
        }
        const double peak = peak_bytes(search.id());
        print_row({figure(std::chrono::duration<double>(look * between_looks).count()),
                   figure(resident_bytes(search.id()) / megabyte), figure(peak / megabyte),
                   look == 1 ? "–" : figure(peak / last_peak)});
        last_peak = peak;
    }
}

} // namespace discsp::benchmark
