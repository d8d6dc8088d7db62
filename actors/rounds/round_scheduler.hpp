#pragma once

#include "actors/rounds/sorter.hpp"
#include "problems/support/interruption.hpp"

#include <atomic>
#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

namespace caf {
class actor_system;
} // namespace caf

namespace discsp {

/// Schedules the agents' actors of one station in rounds, on the threads of any CAF system.
///
/// Left to itself, CAF's work stealing runs the actor woken last. Two agents then trade `ok?` and
/// `nogood` for ever, while the one whose message would settle them waits. So what is sent in one
/// round is read in the next, in which each receiver runs once. CAF's own scheduler sees one job
/// for each thread that the round is worth.
///
/// It holds ids and counts, never anything about the problem.
class RoundScheduler : public std::enable_shared_from_this<RoundScheduler> {
public:
    /// Those whom it schedules.
    class Agents {
    public:
        virtual ~Agents() = default;

        /// The letters that were sent until now are the ones that places will refer to.
        virtual void open_round() = 0;

        /// Lets each actor read its letters and act. Calls overlap, but not in agent or worker.
        virtual void visit(std::span<const Sorter::Visit> visits,
                           std::span<const Sorter::Place> places, WorkerState& worker) = 0;
    };

    /// `run_options` and `agents` must last until the final rest.
    RoundScheduler(caf::actor_system& system, const RunOptions& run_options, Agents& agents,
                   std::size_t seats, std::size_t stations);

    /// Starts rounds, and returns. They go on until nobody is waiting, a worker has news, `recall`
    /// is called or other actors are due some time. Then `on_rest` is called.
    void run(std::function<void()> on_rest);
    void recall() { is_recalled_.store(true, std::memory_order_relaxed); }
    [[nodiscard]] bool is_recalled() const { return is_recalled_.load(std::memory_order_relaxed); }

    /// These may be called only at rest.
    [[nodiscard]] bool is_anyone_waiting() const;
    [[nodiscard]] Tally tally() const;
    std::string take_letters(StationId peer);
    WorkerState& first_worker() { return workers_.front(); }

    [[nodiscard]] std::size_t count_workers() const { return workers_.size(); }

    /// After any of these agents let their turns pass.
    void stop() { is_running_.store(false, std::memory_order_release); }
    void halt(Ending why);
    void fail(std::exception_ptr failure);

    [[nodiscard]] bool is_running() const { return is_running_.load(std::memory_order_acquire); }

    /// Whether agents should go on. If a limit says not, it halts.
    bool may_go_on();

    /// Does `work` for the agents, until it is done or they should not go on. If it throws, they
    /// fail.
    template <class Work>
    void attempt(const Work& work) {
        try {
            const InterruptionScope scope([this] {
                if (!may_go_on()) {
                    throw Stopped{ending()};
                }
            });
            work();
        } catch (const Stopped& stopped) {
            halt(stopped.ending);
        } catch (...) {
            fail(std::current_exception());
        }
    }

    /// As `may_go_on`, before a step in `cycle`. It reads the clock only now and then.
    bool may_step(WorkerState& worker, std::uint64_t cycle);

    /// `quiescent` until it is halted.
    [[nodiscard]] Ending ending() const { return ending_.load(std::memory_order_relaxed); }
    [[nodiscard]] std::exception_ptr failure() const;

private:
    void launch(std::size_t worker);
    void work(std::size_t number, caf::execution_unit* thread);
    void pay_visits(WorkerState& worker);
    void open_round();
    bool close_round(Clock::time_point now);

    caf::actor_system& system_;
    const RunOptions& run_options_;
    Agents& agents_;
    std::vector<WorkerState> workers_;
    std::function<void()> on_rest_;
    Clock::time_point rest_at_;

    Sorter sorter_;
    std::size_t workers_in_round_ = 1;
    std::size_t portion_ = 1;
    std::chrono::nanoseconds time_per_turn_ = std::chrono::microseconds(1);

    std::atomic<bool> is_recalled_ = false;
    std::atomic<bool> is_running_ = true;
    std::atomic<Ending> ending_ = Ending::quiescent;
    mutable std::mutex failure_mutex_;
    std::exception_ptr failure_;

    alignas(cache_line) std::atomic<std::size_t> next_visit_ = 0;
    std::atomic<std::size_t> at_work_ = 0;
};

} // namespace discsp
