#include "actors/rounds/round_scheduler.hpp"

#include "actors/rounds/caf_internals.hpp"
#include "problems/support/assert.hpp"

#include <algorithm>
#include <utility>

namespace discsp {

RoundScheduler::RoundScheduler(caf::actor_system& system, const RunOptions& run_options,
                               Agents& agents, std::size_t seats, std::size_t stations)
    : system_(system), run_options_(run_options), agents_(agents),
      workers_(system.scheduler().num_workers()), sorter_(seats) {
    for (std::uint32_t number = 0; number < workers_.size(); ++number) {
        workers_[number].number = number;
        workers_[number].letters.resize(stations);
    }
}

void RoundScheduler::run(std::function<void()> on_rest) {
    constexpr std::chrono::milliseconds longest_stint{2};
    on_rest_ = std::move(on_rest);
    rest_at_ = Clock::now() + longest_stint;
    is_recalled_ = false;
    open_round();
    launch(0);
}

void RoundScheduler::launch(std::size_t worker) {
    enqueue_job(system_, [self = shared_from_this(), worker](caf::execution_unit* thread) {
        self->work(worker, thread);
    });
}

/// The thread that ends a round opens the next, and is its first worker.
void RoundScheduler::work(std::size_t number, caf::execution_unit* thread) {
    for (Clock::time_point start = Clock::now();; number = 0) {
        WorkerState& worker = workers_[number];
        worker.thread = thread;
        pay_visits(worker);
        const Clock::time_point end = Clock::now();
        worker.time_at_work = end - std::exchange(start, end);
        if (at_work_.fetch_sub(1, std::memory_order_acq_rel) > 1) {
            return;
        }
        if (!close_round(end)) {
            return std::exchange(on_rest_, nullptr)();
        }
        open_round();
    }
}

void RoundScheduler::pay_visits(WorkerState& worker) {
    const std::span<const Sorter::Visit> visits = sorter_.visits();
    attempt([&] {
        for (std::size_t at = 0; (at = next_visit_.fetch_add(portion_)) < visits.size();) {
            agents_.visit(visits.subspan(at, std::min(portion_, visits.size() - at)),
                          sorter_.places(), worker);
        }
    });
}

void RoundScheduler::open_round() {
    DISCSP_ASSERT(at_work_ == 0);
    attempt([&] {
        agents_.open_round();
        sorter_.sort(workers_);
    });
    const std::size_t turns = std::max<std::size_t>(sorter_.visits().size(), 1);
    const auto worth = static_cast<std::size_t>(time_per_turn_ * static_cast<std::int64_t>(turns) /
                                                run_options_.least_time_per_thread);
    workers_in_round_ = std::clamp<std::size_t>(worth, 1, std::min(workers_.size(), turns));
    constexpr std::size_t portions_per_worker = 32;
    portion_ =
        workers_in_round_ == 1 ? turns : turns / (workers_in_round_ * portions_per_worker) + 1;
    next_visit_.store(0, std::memory_order_relaxed);
    at_work_.store(workers_in_round_, std::memory_order_relaxed);
    for (std::size_t worker = 1; worker < workers_in_round_; ++worker) {
        launch(worker);
    }
}

/// Whether another round may follow without the station.
bool RoundScheduler::close_round(Clock::time_point now) {
    Clock::duration spent{};
    bool has_news = false;
    for (WorkerState& worker : std::span(workers_).first(workers_in_round_)) {
        spent += worker.time_at_work;
        has_news = std::exchange(worker.has_news, false) || has_news;
    }
    time_per_turn_ = spent / std::max<std::ptrdiff_t>(std::ssize(sorter_.visits()), 1);
    return !has_news && now < rest_at_ && is_running() && is_anyone_waiting() &&
           !is_recalled_.load(std::memory_order_relaxed);
}

bool RoundScheduler::is_anyone_waiting() const {
    return std::ranges::any_of(workers_, [](const WorkerState& worker) {
        return !worker.addressees.empty() || !worker.unfinished.empty();
    });
}

Tally RoundScheduler::tally() const {
    Tally total;
    for (const WorkerState& worker : workers_) {
        total.add(worker.tally);
    }
    return total;
}

/// One worker runs an agent in a round, so its letters stay in order.
std::string RoundScheduler::take_letters(StationId peer) {
    std::string letters;
    for (WorkerState& worker : workers_) {
        letters += worker.letters[peer];
        worker.letters[peer].clear();
    }
    return letters;
}

void RoundScheduler::halt(Ending why) {
    for (Ending known = ending(); known < why && !ending_.compare_exchange_weak(known, why);) {
    }
    stop();
}

void RoundScheduler::fail(std::exception_ptr failure) {
    const std::scoped_lock lock(failure_mutex_);
    if (!failure_) {
        failure_ = std::move(failure);
    }
    halt(Ending::gave_up);
}

bool RoundScheduler::may_go_on() {
    if (const std::optional<Ending> limit = run_options_.limits.reached()) {
        halt(*limit);
    }
    return is_running();
}

bool RoundScheduler::may_step(WorkerState& worker, std::uint64_t cycle) {
    if (cycle > run_options_.limits.max_cycles) {
        halt(Ending::cycle_limit);
    }
    constexpr std::uint64_t per_step = 128;
    constexpr std::uint64_t between_looks = 2048;
    if ((worker.effort_since_look += per_step) < between_looks) {
        return is_running();
    }
    worker.effort_since_look = 0;
    return may_go_on();
}

std::exception_ptr RoundScheduler::failure() const {
    const std::scoped_lock lock(failure_mutex_);
    return failure_;
}

} // namespace discsp
