#include "problems/generators/applications.hpp"
#include "problems/generators/building/draft.hpp"
#include "problems/generators/building/sizes.hpp"
#include "problems/support/random.hpp"

#include <fmt/core.h>

namespace discsp {

Problem generate_schedule(const ScheduleShape& shape, std::uint64_t seed) {
    check_count(shape.tasks, limits::variables(), "tasks");
    check_count(shape.horizon, limits::domain_size(), "horizon");
    check_items(static_cast<double>(shape.precedences) + static_cast<double>(shape.distances));
    const std::size_t constraints = shape.precedences + shape.distances;
    if (shape.tasks < 2 && constraints > 0) {
        throw InputError("a precedence or a distance needs two tasks");
    }

    ProblemDraft draft(fmt::format("schedule_{}_{}", shape.tasks, shape.horizon));
    const DomainPtr times = Domain::range("times", 0, static_cast<std::int64_t>(shape.horizon) - 1);
    Random random(seed);
    std::vector<std::size_t> starts;
    for (std::size_t task = 1; task <= shape.tasks; ++task) {
        const std::string name = fmt::format("task{}", task);
        draft.variable(name, times, draft.agent(name));
        starts.push_back(random.below(shape.horizon));
    }
    for (std::size_t number = 1; number <= constraints; ++number) {
        const std::size_t holder = random.below(shape.tasks);
        const std::size_t other = (holder + random.between(1, shape.tasks - 1)) % shape.tasks;
        const auto [early, late] =
            starts[holder] <= starts[other] ? std::pair(holder, other) : std::pair(other, holder);
        const std::size_t gap = starts[late] - starts[early];
        const std::size_t least = share_of(gap, shape.tightness, "tightness");
        const std::string distance = fmt::format("abs(task{} - task{})", holder + 1, other + 1);
        draft.require(fmt::format("c{}", number),
                      number <= shape.precedences
                          ? fmt::format("task{} + {} <= task{}", early + 1, least, late + 1)
                      : number % 2 == 0 ? fmt::format("{} >= {}", distance, least)
                                        : fmt::format("{} <= {}", distance, 2 * gap - least),
                      id_at<AgentId>(holder));
    }
    return std::move(draft).finish();
}

} // namespace discsp
