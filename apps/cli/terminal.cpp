#include "apps/cli/terminal.hpp"

#include "apps/cli/output.hpp"
#include "apps/files/exit_guard.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cmath>
#include <csignal>
#include <ctime>
#include <utility>

namespace discsp::cli {
namespace {

std::atomic<bool> interrupted = false;
std::atomic<std::time_t> first_interrupt = 0;

/// A wrapper such as `timeout` sends its signal twice at once, which must count as one.
void on_signal(int number) {
    const std::time_t now = std::time(nullptr);
    if (!interrupted.exchange(true)) {
        first_interrupt = now;
    } else if (first_interrupt != 0 && now > first_interrupt + 1) {
        files::abandon_output_files();
        std::signal(number, SIG_DFL);
        std::raise(number);
    }
}

/// As a share of the larger of the two.
std::string gap_text(const Standing& standing) {
    if (!standing.best || !standing.bound) {
        return "";
    }
    const long double best = standing.best->widened();
    const long double bound = standing.bound->widened();
    return fmt::format(", gap {:.1f}%", best == bound
                                            ? 0
                                            : 100 * std::abs(best - bound) /
                                                  std::max(std::abs(best), std::abs(bound)));
}

} // namespace

std::shared_ptr<const std::atomic<bool>> catch_interrupts() {
    for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
        struct sigaction earlier {};
        sigaction(number, nullptr, &earlier);
        if (earlier.sa_handler != SIG_IGN) { // as under nohup, or in a script's background job
            std::signal(number, on_signal);
        }
    }
    return {std::shared_ptr<void>(), &interrupted};
}

std::function<void(const Standing&)> ProgressLine::listener() {
    if (isatty(STDERR_FILENO) == 0) {
        return nullptr;
    }
    return [this](const Standing& standing) {
        // A reported run tells of every better cost, which can be more than a terminal can draw.
        if (Clock::now() < last_drawn_ + RunOptions::progress_interval / 2) {
            return;
        }
        last_drawn_ = Clock::now();
        const Tally& tally = standing.tally;
        is_shown_ = true;
        fmt::print(stderr, "\r{:.1f} s, {}{}{}{}{}\x1b[K", seconds_since(start_),
                   counted(tally.messages, "message"),
                   tally.checks > 0 ? ", " + counted(tally.checks, "check") : "",
                   standing.best ? ", best " + standing.best->text() : "",
                   standing.bound ? ", bound " + standing.bound->text() : "", gap_text(standing));
    };
}

void ProgressLine::erase() {
    if (std::exchange(is_shown_, false)) {
        std::fputs("\r\x1b[K", stderr);
    }
}

} // namespace discsp::cli
