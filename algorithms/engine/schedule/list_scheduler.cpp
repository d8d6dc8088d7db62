#include "algorithms/engine/schedule/list_scheduler.hpp"

#include <algorithm>
#include <cmath>

namespace discsp::schedule {
namespace {

Time time_of(const Activity::Member& member, Value value) {
    return member.origin + static_cast<Time>(index_of(value));
}

Value value_at(const Activity::Member& member, Time time) {
    return id_at<Value>(static_cast<std::size_t>(time - member.origin));
}

} // namespace

ListScheduler::ListScheduler(const Project& project, const engine::Question& question)
    : project_(project), question_(question), prices_(question.box.size()), timetable_(project) {
    for (const AmountOn<Slot>& price : question.prices) {
        prices_[price.variable].push_back(price);
    }
    for (const Activity& activity : project.activities) {
        windows_.add(window_of(activity));
    }
    narrow_windows();
    for (const ActivityId id : windows_.ids()) {
        const Activity& activity = project.activities[id];
        const Window& window = windows_[id];
        if (window.earliest >= window.latest) {
            is_hopeless_ = is_hopeless_ || window.earliest > window.latest ||
                           timetable_.earliest(activity, window.earliest) != window.earliest;
            timetable_.add(activity, window.earliest);
        } else if (window.has_cost || !activity.predecessors.empty() ||
                   !activity.successors.empty()) {
            movable_.push_back(id);
        } else {
            loose_.push_back(id);
        }
    }
    order_ = movable_;
}

ListScheduler::Window ListScheduler::window_of(const Activity& activity) const {
    Window window{std::numeric_limits<Time>::min(), std::numeric_limits<Time>::max()};
    bool is_listed = false;
    for (const Activity::Member& member : activity.members) {
        window.earliest =
            std::max(window.earliest, time_of(member, question_.box[member.slot].low));
        window.latest = std::min(window.latest, time_of(member, question_.box[member.slot].high));
        is_listed = is_listed || !member.weights.empty() || !prices_[member.slot].empty();
    }
    window.best = window.earliest;
    window.has_cost = activity.has_joint_cost;
    for (const Activity::Member& member : activity.members) {
        if (question_.change_costs[member.slot] > 0 && question_.start[member.slot] != no_value) {
            window.best = time_of(member, question_.start[member.slot]);
            window.has_cost = true;
        }
    }
    if (!is_listed && activity.predecessors.empty() && activity.successors.empty()) {
        // It is another party's, which may well be unable to start it sooner.
        window.earliest = std::max(window.earliest, std::min(window.best, window.latest));
    }
    if (!is_listed) {
        return window;
    }
    const auto is_forbidden = [&](Time time) { return std::isinf(cost_at(activity, time)); };
    while (window.earliest <= window.latest && is_forbidden(window.earliest)) {
        ++window.earliest;
    }
    while (window.earliest <= window.latest && is_forbidden(window.latest)) {
        --window.latest;
    }
    window.best = window.earliest;
    for (Time time = window.earliest; time <= window.latest; ++time) {
        const double excess = cost_at(activity, time) - cost_at(activity, window.best);
        window.has_gaps = window.has_gaps || std::isinf(excess);
        window.has_cost = window.has_cost || (excess != 0 && !std::isinf(excess));
        window.best = excess < 0 ? time : window.best;
    }
    return window;
}

void ListScheduler::narrow_windows() {
    for (const ActivityId id : windows_.ids()) {
        for (const auto& [other, lag] : project_.activities[id].predecessors) {
            windows_[id].earliest = std::max(windows_[id].earliest, windows_[other].earliest + lag);
        }
    }
    for (std::size_t left = windows_.size(); left > 0; --left) {
        const auto id = id_at<ActivityId>(left - 1);
        for (const auto& [other, lag] : project_.activities[id].successors) {
            windows_[id].latest = std::min(windows_[id].latest, windows_[other].latest - lag);
        }
    }
}

/// `time` is within the domains. It is infinite if a constraint forbids it.
double ListScheduler::cost_at(const Activity& activity, Time time) const {
    double cost = 0;
    for (const Activity::Member& member : activity.members) {
        const Value value = value_at(member, time);
        const Weight weight = member.weights.empty() ? 0 : member.weights[index_of(value)];
        cost += weight == infinite ? HUGE_VAL : static_cast<double>(weight);
        for (const AmountOn<Slot>& price : prices_[member.slot]) {
            cost += price.at(value);
        }
        if (const Value start = question_.start[member.slot]; start != no_value) {
            cost += question_.change_costs[member.slot] *
                    static_cast<double>(std::abs(time - time_of(member, start)));
        }
    }
    return cost;
}

Schedule ListScheduler::first() const {
    Schedule schedule{{}, IdVector<ActivityId, bool>(windows_.size(), true)};
    for (const ActivityId id : windows_.ids()) {
        const Activity::Member& member = project_.activities[id].members.front();
        const Value start = question_.start[member.slot];
        const Window& window = windows_[id];
        schedule.times.add(
            start == no_value ? window.earliest
                              : std::clamp(time_of(member, start), window.earliest, window.latest));
    }
    return schedule;
}

Time ListScheduler::earliest(ActivityId id, const Schedule& schedule) const {
    const Activity& activity = project_.activities[id];
    const Window& window = windows_[id];
    Time time = std::max(window.earliest, schedule.waits[id] ? std::min(window.best, window.latest)
                                                             : window.earliest);
    for (const auto& [other, lag] : activity.predecessors) {
        time = std::max(time, schedule.times[other] + lag);
    }
    time = timetable_.earliest(activity, time);
    while (window.has_gaps && time <= window.latest && std::isinf(cost_at(activity, time))) {
        time = timetable_.earliest(activity, time + 1);
    }
    return time;
}

void ListScheduler::sort_by_time(const Schedule& schedule) {
    std::ranges::sort(order_, {}, [&](ActivityId id) { return std::pair(schedule.times[id], id); });
}

void ListScheduler::generate(Schedule& schedule, Turn& turn) {
    constexpr std::uint64_t effort_per_activity = 100;
    turn.spend(0, effort_per_activity * (movable_.size() + 1));
    turn.enforce_limits_at_times();
    sort_by_time(schedule);
    schedule.lateness = 0;
    for (const ActivityId id : order_) {
        timetable_.add(project_.activities[id], schedule.times[id] = earliest(id, schedule));
        schedule.lateness += std::max<Time>(schedule.times[id] - windows_[id].latest, 0);
    }
    if (schedule.lateness == 0) {
        move_right(schedule);
        move_left(schedule);
    }
    schedule.cost = 0;
    for (const ActivityId id : movable_) {
        timetable_.remove(project_.activities[id], schedule.times[id]);
        if (schedule.lateness == 0 && windows_[id].has_cost) {
            schedule.cost += cost_at(project_.activities[id], schedule.times[id]);
        }
    }
    if (schedule.lateness == 0 && !project_.joint_costs.empty()) {
        const SlotValues values = values_of(schedule);
        for (const LocalConstraint* const cost : project_.joint_costs) {
            schedule.cost += static_cast<double>(turn.weighs(*cost, values));
        }
    }
}

void ListScheduler::move_left(Schedule& schedule) {
    sort_by_time(schedule);
    for (const ActivityId id : order_) {
        Time& time = schedule.times[id];
        timetable_.remove(project_.activities[id], time);
        timetable_.add(project_.activities[id], time = std::min(time, earliest(id, schedule)));
    }
}

/// An activity with a cost stays, and none passes the last.
void ListScheduler::move_right(Schedule& schedule) {
    const auto end_of = [&](ActivityId id) {
        const std::vector<Activity::Use>& uses = project_.activities[id].uses;
        return schedule.times[id] + (uses.empty() ? 0 : uses.front().delay + uses.front().duration);
    };
    std::ranges::sort(order_, std::greater(),
                      [&](ActivityId id) { return std::pair(end_of(id), id); });
    const Time last = order_.empty() ? 0 : end_of(order_.front());
    for (const ActivityId id : order_) {
        const Activity& activity = project_.activities[id];
        Time& time = schedule.times[id];
        Time limit = std::min(windows_[id].latest, last);
        for (const auto& [other, lag] : activity.successors) {
            limit = std::min(limit, schedule.times[other] - lag);
        }
        if (limit > time && !windows_[id].has_cost && !windows_[id].has_gaps) {
            timetable_.remove(activity, time);
            timetable_.add(activity, time = std::max(time, timetable_.latest(activity, limit)));
        }
    }
}

SlotValues ListScheduler::values_of(const Schedule& schedule) const {
    SlotValues values(question_.box.size());
    for (const ActivityId id : windows_.ids()) {
        for (const Activity::Member& member : project_.activities[id].members) {
            values[member.slot] =
                value_at(member, std::min(schedule.times[id], windows_[id].latest));
        }
    }
    return values;
}

SlotValues ListScheduler::finish(Schedule schedule, bool leaves_room) {
    for (const ActivityId id : movable_) {
        timetable_.add(project_.activities[id], schedule.times[id]);
    }
    if (leaves_room) {
        move_right(schedule);
    }
    std::ranges::stable_sort(loose_, {}, [&](ActivityId id) { return schedule.times[id]; });
    for (const ActivityId id : loose_) {
        timetable_.add(project_.activities[id], schedule.times[id] = earliest(id, schedule));
    }
    return values_of(schedule);
}

} // namespace discsp::schedule
