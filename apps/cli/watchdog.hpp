#pragma once

#include "algorithms/core/limits.hpp"

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace discsp::cli {

/// Ends the process with `no_answer` if a command outlasts its limits by most of a second. It is
/// for work that has nothing to lose, and may not look at the clock: a read from a pipe, a
/// library's parser, or the freeing of gigabytes.
class Watchdog {
public:
    /// `on_expiry` prints the command's last words. It is called on another thread.
    Watchdog(Limits limits, std::function<void(Ending)> on_expiry);

    /// Once this returns, the process goes on. It must be called before a result is printed.
    void release();

private:
    void watch(const std::stop_token& stop);

    Limits limits_;
    std::function<void(Ending)> on_expiry_;
    std::mutex mutex_;
    std::condition_variable_any released_;
    std::jthread thread_;
};

} // namespace discsp::cli
