#include "problems/expression/scheduling.hpp"

#include "problems/expression/operand.hpp"

#include <boost/container/small_vector.hpp>

#include <algorithm>
#include <utility>

namespace discsp {

bool fits_capacity(std::span<const ScheduledTask> tasks, std::int64_t capacity) {
    const auto sum = [](std::int64_t left, std::int64_t right) {
        return std::get<std::int64_t>(calculate(left, BinaryOperator::add, right));
    };
    // A time, and the change of the load. Sorted, a task ends before the next one starts.
    boost::container::small_vector<std::pair<std::int64_t, std::int64_t>, 32> events;
    for (const auto& [start, duration, demand] : tasks) {
        if (duration < 0 || demand < 0) {
            throw ArithmeticError("a task has a negative duration or demand");
        }
        if (duration > 0) {
            events.emplace_back(start, demand);
            events.emplace_back(sum(start, duration), -demand);
        }
    }
    std::ranges::sort(events);
    std::int64_t load = 0;
    return capacity >= 0 && std::ranges::all_of(events, [&](const auto& event) {
               return (load = sum(load, event.second)) <= capacity;
           });
}

} // namespace discsp
