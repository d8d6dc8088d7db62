#include "algorithms/engine/schedule/schedule_engine.hpp"

#include <algorithm>

namespace discsp::schedule {

std::optional<engine::LocalPlan> ScheduleEngine::replan(const engine::Question& question,
                                                        Turn& turn) {
    constexpr double usual_schedules = 30;
    ListScheduler scheduler(project_, question);
    if (scheduler.is_hopeless()) {
        return std::nullopt;
    }
    const auto merit = [](const Schedule& each) { return std::pair(each.lateness, each.cost); };
    Schedule best = scheduler.first();
    push_successors(best, scheduler.movable());
    if (question.seeks_improvement && random_.one_in(2) && !scheduler.movable().empty()) {
        disturb(best, scheduler.movable()); // to leave a local optimum
    }
    scheduler.generate(best, turn);
    Schedule next;
    for (auto left = static_cast<std::int64_t>(usual_schedules * question.effort);
         left > 0 && !scheduler.movable().empty(); --left) {
        next = best;
        disturb(next, scheduler.movable());
        scheduler.generate(next, turn);
        if (merit(next) <= merit(best)) {
            std::swap(best, next);
        }
    }
    if (best.lateness > 0) {
        return std::nullopt;
    }
    return engine::plan_with(scheduler.finish(std::move(best), random_.one_in(2)), problem_, turn);
}

/// Gives a few activities the priority of another that is near in time.
void ScheduleEngine::disturb(Schedule& schedule, const std::vector<ActivityId>& movable) {
    const auto [first, last] =
        std::ranges::minmax(movable, {}, [&](ActivityId id) { return schedule.times[id]; });
    const auto span = static_cast<std::uint64_t>(schedule.times[last] - schedule.times[first]);
    for (std::uint64_t moves = random_.between(1, 4); moves > 0; --moves) {
        const ActivityId id = movable[random_.below(movable.size())];
        const auto shift =
            static_cast<Time>(random_.between(1, 1 + (span >> random_.between(1, 4))));
        if (random_.one_in(4)) {
            shift_with_linked(schedule, id, random_.one_in(2) ? shift : -shift, movable);
        } else if (random_.one_in(2)) {
            schedule.times[id] += shift;
        } else {
            pull_predecessors(schedule, id, schedule.times[id] - shift, movable);
        }
    }
    push_successors(schedule, movable);
}

/// Shifts all that follows an activity later, or all that precedes it earlier.
void ScheduleEngine::shift_with_linked(Schedule& schedule, ActivityId id, Time shift,
                                       const std::vector<ActivityId>& movable) const {
    std::set<ActivityId> shifted{id};
    for (std::vector<ActivityId> pending{id}; !pending.empty();) {
        const Activity& activity = project_.activities[pending.back()];
        schedule.times[pending.back()] += shift;
        pending.pop_back();
        for (const auto& [other, lag] : shift > 0 ? activity.successors : activity.predecessors) {
            if (std::ranges::binary_search(movable, other) && shifted.insert(other).second) {
                pending.push_back(other);
            }
        }
    }
}

/// Only priorities are at stake, so the lags do not count.
void ScheduleEngine::push_successors(Schedule& schedule,
                                     const std::vector<ActivityId>& movable) const {
    for (const ActivityId id : movable) {
        for (const auto& [other, lag] : project_.activities[id].predecessors) {
            if (other < id) {
                schedule.times[id] = std::max(schedule.times[id], schedule.times[other]);
            }
        }
    }
}

void ScheduleEngine::pull_predecessors(Schedule& schedule, ActivityId id, Time time,
                                       const std::vector<ActivityId>& movable) const {
    schedule.times[id] = time;
    for (std::vector<ActivityId> pulled{id}; !pulled.empty();) {
        const ActivityId later = pulled.back();
        pulled.pop_back();
        for (const auto& [other, lag] : project_.activities[later].predecessors) {
            if (other < later && schedule.times[other] > time &&
                std::ranges::binary_search(movable, other)) {
                schedule.times[other] = time;
                pulled.push_back(other);
            }
        }
    }
}

} // namespace discsp::schedule
