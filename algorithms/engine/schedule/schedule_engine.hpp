#pragma once

#include "algorithms/engine/schedule/list_scheduler.hpp"

namespace discsp::schedule {

/// Plans a project by a local search on the order in which its activities start.
class ScheduleEngine final : public engine::Engine {
public:
    /// `problem` must outlive it.
    ScheduleEngine(const TeamProblem& problem, Project project, Random random)
        : problem_(problem), project_(std::move(project)), random_(random) {}

    std::optional<engine::LocalPlan> replan(const engine::Question& question, Turn& turn) override;

private:
    void disturb(Schedule& schedule, const std::vector<ActivityId>& movable);
    void shift_with_linked(Schedule& schedule, ActivityId id, Time shift,
                           const std::vector<ActivityId>& movable) const;
    void push_successors(Schedule& schedule, const std::vector<ActivityId>& movable) const;
    void pull_predecessors(Schedule& schedule, ActivityId id, Time time,
                           const std::vector<ActivityId>& movable) const;

    const TeamProblem& problem_;
    Project project_;
    Random random_;
};

} // namespace discsp::schedule
