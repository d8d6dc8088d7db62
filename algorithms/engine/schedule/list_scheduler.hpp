#pragma once

#include "algorithms/engine/schedule/timetable.hpp"

#include <set>

namespace discsp::schedule {

struct Schedule {
    IdVector<ActivityId, Time> times;
    /// By how much time it breaks bounds in all.
    Time lateness = 0;
    /// Its weight, with the question's prices and costs of change.
    double cost = 0;
};

/// Makes schedules that answer one question: it starts activities one after another, each as early
/// as it fits and pays, and then closes gaps by moving all to the right and all back to the left.
class ListScheduler {
public:
    /// Both must outlive it.
    ListScheduler(const Project& project, const engine::Question& question);

    /// Whether the activities that the question fixes break a constraint among themselves.
    [[nodiscard]] bool is_hopeless() const { return is_hopeless_; }

    /// Those that it places, predecessors first.
    [[nodiscard]] const std::vector<ActivityId>& movable() const { return movable_; }

    /// The question's start, or else as early as precedences allow. It may break constraints.
    [[nodiscard]] Schedule first() const;

    /// Takes the times as priorities, in which no activity comes before a predecessor, and replaces
    /// them by a schedule.
    void generate(Schedule& schedule, Turn& turn);

    /// The variables' values, once the activities that nothing depends on are placed too. If
    /// `leaves_room`, all others first move as late as they can at no cost.
    [[nodiscard]] SlotValues finish(Schedule schedule, bool leaves_room);

private:
    struct Window {
        Time earliest;
        Time latest;
        /// The first time at which it costs least.
        Time best = 0;
        bool has_cost = false;
        bool has_gaps = false;
        /// Whether a later time can be cheaper.
        bool rewards_waiting = false;
        /// If its costs are listed, for each time from `first_listed` on: the cost, and how far
        /// back the activity can go from there without its cost rising.
        Time first_listed = 0;
        std::vector<double> costs = {};
        std::vector<Time> releases = {};
    };

    [[nodiscard]] Window window_of(const Activity& activity) const;
    void list_costs(const Activity& activity, Window& window) const;
    void narrow_windows();
    [[nodiscard]] double cost_at(const Activity& activity, Time time) const;
    [[nodiscard]] double cost_at(ActivityId id, Time time) const;
    [[nodiscard]] Time release(ActivityId id, Time time) const;
    [[nodiscard]] Time after_predecessors(ActivityId id, const Schedule& schedule) const;
    [[nodiscard]] Time before_successors(ActivityId id, const Schedule& schedule) const;
    [[nodiscard]] Time first_fit(ActivityId id, Time from) const;
    void place_all(Schedule& schedule);
    void place(ActivityId id, Schedule& schedule);
    void unplace(ActivityId id, Schedule& schedule);
    void move_to_cheapest(ActivityId id, Schedule& schedule);
    void move_left(Schedule& schedule);
    void move_right(Schedule& schedule);
    void sort_by_time(const Schedule& schedule);
    [[nodiscard]] SlotValues values_of(const Schedule& schedule) const;

    const Project& project_;
    const engine::Question& question_;
    IdVector<Slot, engine::SlotAmounts> prices_;
    IdVector<ActivityId, Window> windows_;
    /// Between calls it holds only the fixed activities.
    Timetable timetable_;
    std::vector<ActivityId> movable_;
    std::vector<ActivityId> loose_;
    std::vector<ActivityId> order_;
    /// While a schedule is generated: the time from which each activity looks for room, those that
    /// have none yet, and those that have lost theirs.
    IdVector<ActivityId, Time> releases_;
    IdVector<ActivityId, bool> is_waiting_;
    std::set<ActivityId> unplaced_;
    int repairs_left_ = 0;
    bool is_hopeless_ = false;
};

} // namespace discsp::schedule
