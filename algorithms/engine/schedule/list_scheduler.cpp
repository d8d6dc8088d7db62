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
    : project_(project), question_(question), prices_(question.box.size()), timetable_(project),
      releases_(project.activities.size()), is_waiting_(releases_.size()) {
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
    window.rewards_waiting = window.best > window.earliest;
    if (is_listed) {
        list_costs(activity, window);
    }
    return window;
}

void ListScheduler::list_costs(const Activity& activity, Window& window) const {
    const auto is_forbidden = [&](Time time) { return std::isinf(cost_at(activity, time)); };
    while (window.earliest <= window.latest && is_forbidden(window.earliest)) {
        ++window.earliest;
    }
    while (window.earliest <= window.latest && is_forbidden(window.latest)) {
        --window.latest;
    }
    window.first_listed = window.earliest;
    double least = HUGE_VAL;
    double previous = HUGE_VAL;
    for (Time time = window.earliest, release = time; time <= window.latest; ++time) {
        const double cost = window.costs.emplace_back(cost_at(activity, time));
        release = cost < previous ? time : release;
        window.releases.push_back(release);
        window.rewards_waiting = release > window.earliest;
        window.best = cost < least ? time : window.best;
        least = std::min(least, cost);
        previous = std::isinf(cost) ? previous : cost;
        window.has_gaps = window.has_gaps || std::isinf(cost);
        window.has_cost = window.has_cost || previous != window.costs.front();
    }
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
    Schedule schedule;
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

/// `time` is within the window.
double ListScheduler::cost_at(ActivityId id, Time time) const {
    const Window& window = windows_[id];
    return window.costs.empty()
               ? cost_at(project_.activities[id], time)
               : window.costs[static_cast<std::size_t>(time - window.first_listed)];
}

Time ListScheduler::release(ActivityId id, Time time) const {
    const Window& window = windows_[id];
    time = std::clamp(time, window.earliest, window.latest);
    return std::max(window.earliest,
                    window.releases.empty()
                        ? std::min(time, window.best)
                        : window.releases[static_cast<std::size_t>(time - window.first_listed)]);
}

Time ListScheduler::after_predecessors(ActivityId id, const Schedule& schedule) const {
    Time time = windows_[id].earliest;
    for (const auto& [other, lag] : project_.activities[id].predecessors) {
        time = is_waiting_[other] ? time : std::max(time, schedule.times[other] + lag);
    }
    return time;
}

Time ListScheduler::before_successors(ActivityId id, const Schedule& schedule) const {
    Time time = windows_[id].latest;
    for (const auto& [other, lag] : project_.activities[id].successors) {
        time = std::min(time, schedule.times[other] - lag);
    }
    return time;
}

Time ListScheduler::first_fit(ActivityId id, Time from) const {
    const Activity& activity = project_.activities[id];
    const Window& window = windows_[id];
    Time time = timetable_.earliest(activity, from);
    while (window.has_gaps && time <= window.latest && std::isinf(cost_at(id, time))) {
        time = timetable_.earliest(activity, time + 1);
    }
    return time;
}

void ListScheduler::place_all(Schedule& schedule) {
    constexpr int repairs_per_activity = 4;
    repairs_left_ = repairs_per_activity * static_cast<int>(order_.size());
    for (const ActivityId id : order_) {
        releases_[id] = release(id, schedule.times[id]);
        is_waiting_[id] = true;
    }
    for (const ActivityId id : order_) {
        place(id, schedule);
        while (!unplaced_.empty()) {
            place(unplaced_.extract(unplaced_.begin()).value(), schedule);
        }
    }
}

/// If it comes too long after an activity that has its place, that one must start again, later.
void ListScheduler::place(ActivityId id, Schedule& schedule) {
    const Activity& activity = project_.activities[id];
    const Time time = first_fit(id, std::max(releases_[id], after_predecessors(id, schedule)));
    timetable_.add(activity, schedule.times[id] = time);
    is_waiting_[id] = false;
    for (const auto& [other, lag] : activity.successors) {
        if (other < id && !is_waiting_[other] && schedule.times[other] < time + lag &&
            time + lag <= windows_[other].latest && repairs_left_ > 0) {
            --repairs_left_;
            releases_[other] = time + lag;
            unplace(other, schedule);
        }
    }
}

/// With all that must follow it.
void ListScheduler::unplace(ActivityId id, Schedule& schedule) {
    for (std::vector<ActivityId> pending{id}; !pending.empty();) {
        const ActivityId next = pending.back();
        pending.pop_back();
        if (is_waiting_[next] || windows_[next].earliest == windows_[next].latest) {
            continue;
        }
        is_waiting_[next] = true;
        unplaced_.insert(next);
        timetable_.remove(project_.activities[next], schedule.times[next]);
        for (const auto& [other, lag] : project_.activities[next].successors) {
            if (other > next) {
                pending.push_back(other);
            }
        }
    }
}

void ListScheduler::move_to_cheapest(ActivityId id, Schedule& schedule) {
    const Window& window = windows_[id];
    Time& now = schedule.times[id];
    if (!window.rewards_waiting || now == window.best) {
        return;
    }
    const Time reach =
        window.costs.empty() ? std::abs(now - window.best) : std::ssize(window.costs);
    const Time last = std::min(before_successors(id, schedule), window.best + reach);
    timetable_.remove(project_.activities[id], now);
    double least = cost_at(id, now);
    for (Time time = std::max(after_predecessors(id, schedule), window.best - reach); time <= last;
         ++time) {
        if (cost_at(id, time) < least && (time = first_fit(id, time)) <= last &&
            cost_at(id, time) < least) {
            least = cost_at(id, now = time);
        }
    }
    timetable_.add(project_.activities[id], now);
}

void ListScheduler::sort_by_time(const Schedule& schedule) {
    std::ranges::sort(order_, {}, [&](ActivityId id) { return std::pair(schedule.times[id], id); });
}

void ListScheduler::generate(Schedule& schedule, Turn& turn) {
    constexpr std::uint64_t effort_per_activity = 100;
    turn.spend(0, effort_per_activity * (movable_.size() + 1));
    turn.enforce_limits_at_times();
    sort_by_time(schedule);
    place_all(schedule);
    schedule.lateness = 0;
    for (const ActivityId id : order_) {
        schedule.lateness +=
            std::max<Time>(schedule.times[id] - before_successors(id, schedule), 0);
    }
    if (schedule.lateness == 0) {
        move_right(schedule);
        move_left(schedule);
        std::ranges::reverse(order_);
        for (const ActivityId id : order_) {
            move_to_cheapest(id, schedule);
        }
    }
    schedule.cost = 0;
    for (const ActivityId id : movable_) {
        timetable_.remove(project_.activities[id], schedule.times[id]);
        if (schedule.lateness == 0 && windows_[id].has_cost) {
            schedule.cost += cost_at(id, schedule.times[id]);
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
        time = first_fit(id, std::max(release(id, time), after_predecessors(id, schedule)));
        timetable_.add(project_.activities[id], time);
    }
    for (const ActivityId id : movable_) { // with a negative lag, it came before its predecessors
        if (Time& time = schedule.times[id]; project_.activities[id].uses.empty()) {
            time = first_fit(id, std::max(release(id, time), after_predecessors(id, schedule)));
        }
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
        const Time limit = std::min(before_successors(id, schedule), last);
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
    for (const Dependant& dependant : project_.dependants) {
        values[dependant.slot] = dependant.values[index_of(values[dependant.source])];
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
        timetable_.add(project_.activities[id],
                       schedule.times[id] = first_fit(id, windows_[id].earliest));
    }
    return values_of(schedule);
}

} // namespace discsp::schedule
