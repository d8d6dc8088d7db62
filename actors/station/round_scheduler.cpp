#include "actors/station/round_scheduler.hpp"

#include <caf/actor_system.hpp>
#include <caf/ref_counted.hpp>
#include <caf/resumable.hpp>
#include <caf/scheduler/abstract_coordinator.hpp>

#include <algorithm>
#include <utility>

namespace discsp {

/// A shift, as CAF's scheduler sees it.
class Pacer::Job final : public caf::ref_counted, public caf::resumable {
public:
    Job(std::shared_ptr<Pacer> pacer, std::size_t shift)
        : pacer_(std::move(pacer)), shift_(shift) {}

    resume_result resume(caf::execution_unit* thread, std::size_t /*most_messages*/) override {
        std::exchange(pacer_, nullptr)->work(shift_, thread);
        return done;
    }

    void intrusive_ptr_add_ref_impl() override { ref(); }
    void intrusive_ptr_release_impl() override { deref(); }

private:
    std::shared_ptr<Pacer> pacer_;
    std::size_t shift_;
};

Pacer::Pacer(caf::actor_system& system, const Rules& rules, Agents& agents, std::size_t seats,
             std::size_t stations)
    : system_(system), rules_(rules), agents_(agents), shifts_(system.scheduler().num_workers()),
      sorter_(seats) {
    for (std::uint32_t number = 0; number < shifts_.size(); ++number) {
        shifts_[number].number = number;
        shifts_[number].letters.resize(stations);
    }
}

void Pacer::run(std::function<void()> on_rest) {
    constexpr std::chrono::milliseconds longest_stint{2};
    on_rest_ = std::move(on_rest);
    rest_at_ = Clock::now() + longest_stint;
    is_recalled_ = false;
    open_round();
    launch(0);
}

/// It joins the back of the scheduler's queue, behind a host application's own actors.
void Pacer::launch(std::size_t shift) {
    system_.scheduler().enqueue(caf::make_counted<Job>(shared_from_this(), shift).release());
}

/// The thread that ends a round opens the next, and works its first shift.
void Pacer::work(std::size_t number, caf::execution_unit* thread) {
    for (Clock::time_point start = Clock::now();; number = 0) {
        Shift& shift = shifts_[number];
        shift.thread = thread;
        pay_visits(shift);
        const Clock::time_point end = Clock::now();
        shift.time_at_work = end - std::exchange(start, end);
        if (at_work_.fetch_sub(1, std::memory_order_acq_rel) > 1) {
            return;
        }
        if (!close_round(end)) {
            return std::exchange(on_rest_, nullptr)();
        }
        open_round();
    }
}

void Pacer::pay_visits(Shift& shift) {
    const std::span<const Sorter::Visit> visits = sorter_.visits();
    attempt([&] {
        for (std::size_t at = 0; (at = next_visit_.fetch_add(portion_)) < visits.size();) {
            agents_.visit(visits.subspan(at, std::min(portion_, visits.size() - at)),
                          sorter_.places(), shift);
        }
    });
}

void Pacer::open_round() {
    attempt([&] {
        agents_.open_round();
        sorter_.sort(shifts_);
    });
    const std::size_t turns = std::max<std::size_t>(sorter_.visits().size(), 1);
    const auto worth = static_cast<std::size_t>(time_per_turn_ * static_cast<std::int64_t>(turns) /
                                                rules_.least_time_per_thread);
    shifts_in_round_ = std::clamp<std::size_t>(worth, 1, std::min(shifts_.size(), turns));
    constexpr std::size_t portions_per_shift = 32;
    portion_ = shifts_in_round_ == 1 ? turns : turns / (shifts_in_round_ * portions_per_shift) + 1;
    next_visit_.store(0, std::memory_order_relaxed);
    at_work_.store(shifts_in_round_, std::memory_order_relaxed);
    for (std::size_t shift = 1; shift < shifts_in_round_; ++shift) {
        launch(shift);
    }
}

/// Whether another round may follow without the station.
bool Pacer::close_round(Clock::time_point now) {
    Clock::duration spent{};
    bool has_news = false;
    for (Shift& shift : std::span(shifts_).first(shifts_in_round_)) {
        spent += shift.time_at_work;
        has_news = std::exchange(shift.has_news, false) || has_news;
    }
    time_per_turn_ = spent / std::max<std::ptrdiff_t>(std::ssize(sorter_.visits()), 1);
    return !has_news && now < rest_at_ && is_running() && is_anyone_waiting() &&
           !is_recalled_.load(std::memory_order_relaxed);
}

bool Pacer::is_anyone_waiting() const {
    return std::ranges::any_of(shifts_, [](const Shift& shift) {
        return !shift.addressees.empty() || !shift.unfinished.empty();
    });
}

Tally Pacer::tally() const {
    Tally total;
    for (const Shift& shift : shifts_) {
        total.add(shift.tally);
    }
    return total;
}

/// An agent acts in one shift of a round, so its letters stay in order.
std::string Pacer::take_letters(StationId peer) {
    std::string letters;
    for (Shift& shift : shifts_) {
        letters += shift.letters[peer];
        shift.letters[peer].clear();
    }
    return letters;
}

void Pacer::halt(Ending why) {
    for (Ending known = ending(); known < why && !ending_.compare_exchange_weak(known, why);) {
    }
    stop();
}

void Pacer::fail(std::exception_ptr failure) {
    const std::scoped_lock lock(failure_mutex_);
    if (!failure_) {
        failure_ = std::move(failure);
    }
    halt(Ending::gave_up);
}

bool Pacer::may_go_on() {
    if (const std::optional<Ending> limit = rules_.limits.reached()) {
        halt(*limit);
    }
    return is_running();
}

bool Pacer::may_step(Shift& shift, std::uint64_t cycle) {
    if (cycle > rules_.limits.max_cycles) {
        halt(Ending::cycle_limit);
    }
    constexpr std::uint64_t per_step = 128;
    constexpr std::uint64_t between_looks = 2048;
    if ((shift.effort_since_look += per_step) < between_looks) {
        return is_running();
    }
    shift.effort_since_look = 0;
    return may_go_on();
}

std::exception_ptr Pacer::failure() const {
    const std::scoped_lock lock(failure_mutex_);
    return failure_;
}

} // namespace discsp
