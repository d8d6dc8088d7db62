#pragma once

#include "algorithms/engine/schedule/project.hpp"

#include <algorithm>

namespace discsp::schedule {

/// What is free of each resource at each time. Outside a project's times all is free.
class Timetable {
public:
    explicit Timetable(const Project& project)
        : free_(project.capacities), first_time_(project.first_time) {}

    void add(const Activity& activity, Time time) { change(activity, time, -1); }
    void remove(const Activity& activity, Time time) { change(activity, time, 1); }

    /// The first time from this one on at which the activity fits.
    [[nodiscard]] Time earliest(const Activity& activity, Time time) const {
        for (std::size_t at = 0; at < activity.uses.size(); ++at) {
            const Activity::Use& use = activity.uses[at];
            const auto [begin, end] = span_of(use, time);
            for (Time full = end - 1; full >= begin; --full) {
                if (lacks_room(use, full)) {
                    time = full + 1 + first_time_ - use.delay;
                    at = restart;
                    break;
                }
            }
        }
        return time;
    }

    /// The last time up to this one.
    [[nodiscard]] Time latest(const Activity& activity, Time time) const {
        for (std::size_t at = 0; at < activity.uses.size(); ++at) {
            const Activity::Use& use = activity.uses[at];
            const auto [begin, end] = span_of(use, time);
            for (Time full = begin; full < end; ++full) {
                if (lacks_room(use, full)) {
                    time = full - use.duration + first_time_ - use.delay;
                    at = restart;
                    break;
                }
            }
        }
        return time;
    }

private:
    /// The place before the first.
    static constexpr std::size_t restart = std::numeric_limits<std::size_t>::max();

    [[nodiscard]] bool lacks_room(const Activity::Use& use, Time place) const {
        return free_[use.resource][static_cast<std::size_t>(place)] < use.demand;
    }

    /// As places in the resource's list.
    [[nodiscard]] std::pair<Time, Time> span_of(const Activity::Use& use, Time time) const {
        const Time begin = time + use.delay - first_time_;
        return {std::max<Time>(begin, 0),
                std::min<Time>(begin + use.duration, std::ssize(free_[use.resource]))};
    }

    void change(const Activity& activity, Time time, std::int64_t sign) {
        for (const Activity::Use& use : activity.uses) {
            std::vector<std::int64_t>& free = free_[use.resource];
            const std::int64_t amount = sign * use.demand;
            for (auto [place, end] = span_of(use, time); place < end; ++place) {
                free[static_cast<std::size_t>(place)] += amount;
            }
        }
    }

    std::vector<std::vector<std::int64_t>> free_;
    Time first_time_;
};

} // namespace discsp::schedule
