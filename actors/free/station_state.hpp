#pragma once

#include "actors/wire/reports.hpp"

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>

namespace discsp {

/// What the freely scheduled agents of one station count together. Any thread may call it. It holds
/// nothing about the problem but their results.
///
/// A letter counts as work from before it is sent until it is read, here or at another station, and
/// a turn from when it is asked for until it is over. So the count is zero exactly when nothing is
/// under way, and that ends a *pass*.
///
/// An agent takes a turn as soon as it has mail, but only one in a pass. Otherwise a few would
/// search on stale news for as long as a thread or a link is held up, and flood the others.
class StationState {
public:
    /// Neither is called after the stop.
    struct Outlets {
        /// Called when the station falls idle or halts, and at intervals. Calls never overlap.
        std::function<void(StationStatus)> to_broker;
        /// While it says no, no pass begins.
        std::function<bool()> has_room = [] { return true; };
    };

    StationState(RunOptions run_options, Placement placement, StationId here, Outlets outlets);

    /// `listener` is called at the end of each pass, until the stop, and should lead to
    /// `open_pass`.
    void on_pass_end(std::function<void()> listener) { on_pass_end_ = std::move(listener); }

    [[nodiscard]] const RunOptions& run_options() const { return run_options_; }
    [[nodiscard]] const Placement& placement() const { return placement_; }
    [[nodiscard]] bool has_room();
    [[nodiscard]] bool is_here(AgentId agent) const {
        return placement_.stations == 1 || placement_.seats[agent].station == here_;
    }

    /// The count starts at one, for the start itself.
    void add_work(std::uint64_t count) { outstanding_.fetch_add(count); }
    void finish_work();

    /// It stays the same while the caller has work counted.
    [[nodiscard]] std::uint64_t pass() const { return pass_; }

    /// Books a turn in the next pass.
    void put_off(AgentId agent);

    /// Gives the agents that are due a turn, which is counted.
    std::vector<AgentId> open_pass();

    void note_turn(const Tally& tally, Findings findings);

    /// For letters between stations. One that has arrived is counted as work.
    void note_departure(AgentId to);
    void note_arrival(AgentId from);

    void trace(const SentMessage& message);

    /// After any of these three, agents let their turns pass.
    void halt(Ending why);
    void fail(std::exception_ptr failure);
    void stop();
    [[nodiscard]] bool is_running() const { return is_running_.load(std::memory_order_relaxed); }

    /// Does an agent's `work`, until it is done or the agents should not go on. If it throws, they
    /// fail.
    void attempt(const std::function<void()>& work);

    /// What an agent leaves behind, once it has been told to finish.
    void hand_in(const std::vector<Assignment>& values, Traffic traffic);

    /// Waits until so many agents have done so.
    StationReport await_report(std::size_t agents);

private:
    /// Under the lock.
    void tell_broker();

    RunOptions run_options_;
    Placement placement_;
    StationId here_;
    Outlets outlets_;
    std::atomic<std::uint64_t> outstanding_ = 1;
    std::atomic<std::uint64_t> pass_ = 1;
    std::atomic<bool> is_running_ = true;

    /// Guards all that follows.
    std::mutex mutex_;
    std::condition_variable handed_in_;
    std::size_t agents_gone_ = 0;
    bool is_stopped_ = false;
    std::function<void()> on_pass_end_;
    std::vector<AgentId> put_off_;
    ChannelCounts counts_;
    StationReport report_;
    Clock::time_point next_status_ = Clock::now() + RunOptions::progress_interval;
    Clock::time_point next_snapshot_ = next_status_;
};

} // namespace discsp
