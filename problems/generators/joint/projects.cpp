#include "problems/generators/building/sizes.hpp"
#include "problems/generators/joint/instance_draft.hpp"

#include <algorithm>
#include <map>

namespace discsp::joint_family {
namespace {

struct ProjectsShape {
    std::size_t firms;
    /// Of each firm.
    std::size_t tasks;
    /// The latest start, unless the planted schedule needs a later one.
    std::size_t horizon;
    /// The share of tasks that need the crane or a rig.
    std::size_t sharing_percent;
};

constexpr std::size_t longest_task = 8;

/// A renewable resource, with its load in the planted schedule.
class Resource {
public:
    explicit Resource(std::size_t capacity) : capacity_(capacity) {}

    [[nodiscard]] bool is_used() const { return !starts_.empty(); }

    [[nodiscard]] bool has_room(std::size_t start, std::size_t duration, std::size_t demand) const {
        return std::all_of(load_.lower_bound(start), load_.lower_bound(start + duration),
                           [&](const auto& at) { return at.second + demand <= capacity_; });
    }

    void book(const std::string& task, std::size_t start, std::size_t duration,
              std::size_t demand) {
        starts_.push_back(task);
        durations_.push_back(duration);
        demands_.push_back(demand);
        for (std::size_t time = start; time < start + duration; ++time) {
            load_[time] += demand;
        }
    }

    [[nodiscard]] std::string requirement() const {
        return fmt::format("cumulative({}, {}, {}, {})", list_of(starts_), list_of(durations_),
                           list_of(demands_), capacity_);
    }

private:
    std::size_t capacity_;
    Names starts_;
    std::vector<std::size_t> durations_;
    std::vector<std::size_t> demands_;
    std::map<std::size_t, std::size_t> load_;
};

struct Task {
    struct Need {
        Resource* resource;
        std::size_t demand;
    };

    std::string name;
    std::size_t duration;
    std::vector<std::size_t> predecessors = {};
    std::vector<Need> needs = {};
    std::size_t planted_start = 0;

    [[nodiscard]] std::size_t planted_end() const { return planted_start + duration; }
};

/// Starts each task in turn as early as it fits: the serial schedule generation scheme.
void plant_schedule(std::vector<Task>& tasks, std::size_t release) {
    for (Task& task : tasks) {
        std::size_t start = release;
        for (const std::size_t before : task.predecessors) {
            start = std::max(start, tasks[before].planted_end());
        }
        while (!std::ranges::all_of(task.needs, [&](const Task::Need& need) {
            return need.resource->has_room(start, task.duration, need.demand);
        })) {
            ++start;
        }
        task.planted_start = start;
        for (const Task::Need& need : task.needs) {
            need.resource->book(task.name, start, task.duration, need.demand);
        }
    }
}

class Projects {
public:
    Projects(const ProjectsShape& shape, std::uint64_t seed) : shape_(shape), random_(seed) {}

    Instance build() && {
        for (std::size_t firm = 0; firm < shape_.firms; ++firm) {
            add_firm(draft_.owner(numbered("firm", firm)));
        }
        if (crane_.is_used()) {
            draft_.require("crane", crane_.requirement());
        }
        if (rigs_.is_used()) {
            draft_.require("test_rigs", rigs_.requirement());
        }
        return std::move(draft_).finish();
    }

private:
    void add_firm(const Owner& firm) {
        std::vector<Task> tasks;
        for (std::size_t task = 0; task < shape_.tasks; ++task) {
            tasks.push_back(draw_task(firm, task));
        }
        std::array crews{Resource(random_.between(5, 7)), Resource(random_.between(5, 7))};
        for (Resource& crew : crews) {
            for (const std::size_t task : sample(tasks.size() * 2 / 3, tasks.size(), random_)) {
                tasks[task].needs.push_back({&crew, random_.between(1, 4)});
            }
        }
        const std::size_t release = random_.between(0, 10);
        plant_schedule(tasks, release);
        add_tasks(firm, tasks, release);
        add_end(firm, tasks);
        for (std::size_t crew = 0; crew < crews.size(); ++crew) {
            draft_.require(numbered(firm.name + "_crew", crew), crews.at(crew).requirement(),
                           firm.id);
        }
    }

    Task draw_task(const Owner& firm, std::size_t index) {
        Task task{numbered(firm.name + "_task", index), random_.between(1, longest_task)};
        const std::size_t recent = std::min<std::size_t>(index, 10);
        const std::size_t count = std::min(recent, one_of<std::size_t>({1, 1, 2}, random_));
        for (const std::size_t offset : sample(count, recent, random_)) {
            task.predecessors.push_back(index - recent + offset);
        }
        if (by_chance(shape_.sharing_percent, random_)) {
            task.needs.push_back({one_of({&crane_, &rigs_, &rigs_}, random_), 1});
        }
        return task;
    }

    [[nodiscard]] std::size_t horizon_for(const std::vector<Task>& tasks) const {
        return std::max(shape_.horizon,
                        std::ranges::max(tasks, {}, &Task::planted_start).planted_start);
    }

    void add_tasks(const Owner& firm, const std::vector<Task>& tasks, std::size_t release) {
        const DomainPtr starts = numbers(firm.name + "_start", release, horizon_for(tasks));
        for (const Task& task : tasks) {
            draft_.variable(task.name, starts, firm, task.planted_start - release);
            for (const std::size_t before : task.predecessors) {
                add_precedence(firm, tasks, before, task.name);
            }
        }
    }

    void add_end(const Owner& firm, const std::vector<Task>& tasks) {
        const std::size_t latest = horizon_for(tasks) + longest_task;
        const std::string end = firm.name + "_end";
        draft_.variable(end, numbers(end, 0, latest), firm,
                        std::ranges::max(tasks, {}, &Task::planted_end).planted_end());
        for (std::size_t before = 0; before < tasks.size(); ++before) {
            add_precedence(firm, tasks, before, end);
        }
        draft_.cost(firm.name + "_duration", fmt::format("{} * {}", random_.between(1, 3), end),
                    firm.id);
    }

    void add_precedence(const Owner& firm, const std::vector<Task>& tasks, std::size_t before,
                        const std::string& later) {
        draft_.require(
            numbered(later + "_after_task", before),
            fmt::format("{} >= {} + {}", later, tasks[before].name, tasks[before].duration),
            firm.id);
    }

    ProjectsShape shape_;
    Random random_;
    InstanceDraft draft_{"projects"};
    Resource crane_{1};
    Resource rigs_{2};
};

} // namespace

Instance projects(std::size_t size, std::uint64_t seed) {
    constexpr std::array<ProjectsShape, 3> shapes{
        {{2, 8, 60, 45}, {3, 30, 220, 45}, {10, 60, 700, 25}}};
    return Projects(shape_at(size, shapes), seed).build();
}

} // namespace discsp::joint_family
