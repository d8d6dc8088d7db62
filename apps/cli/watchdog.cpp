#include "apps/cli/watchdog.hpp"

#include "apps/cli/fatal.hpp"

namespace discsp::cli {

Watchdog::Watchdog(Limits limits, std::function<void(Ending)> on_expiry)
    : limits_(std::move(limits)), on_expiry_(std::move(on_expiry)),
      thread_([this](const std::stop_token& stop) { watch(stop); }) {}

void Watchdog::release() {
    thread_ = {};
}

void Watchdog::watch(const std::stop_token& stop) {
    using namespace std::chrono_literals;
    std::unique_lock lock(mutex_);
    const auto is_released_within = [&](std::chrono::milliseconds time) {
        return released_.wait_for(lock, stop, time, [&] { return stop.stop_requested(); });
    };
    while (!limits_.reached()) {
        if (is_released_within(20ms)) {
            return;
        }
    }
    if (!is_released_within(650ms)) {
        on_expiry_(limits_.reached().value());
        exit_at_once(no_answer);
    }
}

} // namespace discsp::cli
