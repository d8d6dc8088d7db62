#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>

namespace discsp {

using Clock = std::chrono::steady_clock;

inline double seconds_since(Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
}

/// Why a run ended. If several hold, the later one here is reported.
enum class Ending : std::uint8_t {
    quiescent, ///< no message is in flight, and no agent has anything to do
    gave_up,
    cycle_limit,
    nodes_lost,
    timeout,
    interrupted,
    unsatisfiable,
};

/// Abandons work that cannot pause, because a limit was reached.
struct Stopped {
    Ending ending;
};

/// What stops a run from outside.
struct Limits {
    std::optional<Clock::time_point> deadline;
    std::uint64_t max_cycles = std::numeric_limits<std::uint64_t>::max();
    /// Any thread, or a signal handler, may set it.
    std::shared_ptr<const std::atomic<bool>> interrupted;

    /// When one of the copies of these limits first found it set.
    std::shared_ptr<std::atomic<Clock::time_point>> interrupted_at =
        std::make_shared<std::atomic<Clock::time_point>>(Clock::time_point::max());

    void set_timeout(Clock::time_point start, double seconds) {
        constexpr double longest = 1e9; // more would overflow the clock
        const std::chrono::duration<double> allowed(std::min(seconds, longest));
        deadline = start + std::chrono::duration_cast<Clock::duration>(allowed);
    }

    /// For a run that follows another. It leaves at least one.
    void spend_cycles(std::uint64_t cycles) {
        if (max_cycles != std::numeric_limits<std::uint64_t>::max()) {
            max_cycles -= std::min(cycles, max_cycles - 1);
        }
    }

    /// Whether the time is up or the user has asked to stop.
    [[nodiscard]] std::optional<Ending> reached() const {
        if (interrupted && interrupted->load(std::memory_order_relaxed)) {
            Clock::time_point never = Clock::time_point::max();
            interrupted_at->compare_exchange_strong(never, Clock::now());
            return Ending::interrupted;
        }
        return deadline && Clock::now() >= *deadline ? std::optional(Ending::timeout)
                                                     : std::nullopt;
    }

    /// Throws `Stopped` if so.
    void enforce() const {
        if (const std::optional<Ending> ending = reached()) {
            throw Stopped{*ending};
        }
    }

    /// Whether that was over half a second ago. That time is for checking and saving what was
    /// found.
    [[nodiscard]] bool is_past_grace() const {
        constexpr std::chrono::milliseconds grace{500};
        return reached() &&
               Clock::now() - grace >=
                   std::min(interrupted_at->load(), deadline.value_or(Clock::time_point::max()));
    }

    void enforce_after_grace() const {
        if (is_past_grace()) {
            enforce();
        }
    }
};

} // namespace discsp
