#include "problems/generators/applications.hpp"
#include "problems/generators/building/draft.hpp"
#include "problems/generators/building/sizes.hpp"
#include "problems/support/random.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>

namespace discsp {
namespace {

/// A person's variable for each slot that is a meeting in the planted solution.
using Diary = std::map<std::size_t, std::string>;

std::vector<std::size_t> in_random_order(std::size_t count, Random& random) {
    std::vector<std::size_t> numbers(count);
    std::iota(numbers.begin(), numbers.end(), 1);
    random.shuffle(numbers);
    return numbers;
}

void keep_diary(std::size_t person, const Diary& diary, const MeetingShape& shape,
                ProblemDraft& builder, Random& random) {
    std::vector<std::size_t> taken = in_random_order(shape.slots, random);
    std::erase_if(taken, [&](std::size_t slot) { return diary.contains(slot); });
    taken.resize(share_of(taken.size(), shape.busy, "busy share"));
    std::ranges::sort(taken);
    const auto agent = id_at<AgentId>(person - 1);
    std::vector<std::string> names;
    for (const auto& entry : diary) {
        names.push_back(entry.second);
    }
    std::ranges::sort(names); // the order of the slots would give the solution away
    for (const std::string& name : names) {
        if (!taken.empty()) {
            builder.require(name + "_free",
                            fmt::format("{} not in [{}]", name, fmt::join(taken, ", ")), agent);
        }
    }
    if (names.size() > 1) {
        builder.require(fmt::format("person{}_one_at_a_time", person),
                        fmt::format("all_different({})", fmt::join(names, ", ")), agent);
    }
}

} // namespace

Problem generate_meetings(const MeetingShape& shape, std::uint64_t seed) {
    check_count(shape.people, limits::variables(), "people");
    check_count(shape.attendees, shape.people, "attendees");
    check_count(shape.meetings, limits::variables() / shape.attendees, "meetings");
    check_count(shape.slots, limits::domain_size(), "slots");
    check_items(static_cast<double>(shape.people + shape.meetings * shape.attendees) *
                static_cast<double>(shape.slots));
    const std::size_t at_once = shape.people / shape.attendees;
    if (shape.meetings > at_once * shape.slots) {
        throw InputError(fmt::format("these people and slots have room for {} meetings, not {}",
                                     at_once * shape.slots, shape.meetings));
    }

    ProblemDraft builder(fmt::format("meetings_{}_{}", shape.people, shape.meetings));
    for (std::size_t person = 1; person <= shape.people; ++person) {
        builder.agent(fmt::format("person{}", person));
    }
    const DomainPtr slots = Domain::range("slots", 1, static_cast<std::int64_t>(shape.slots));
    Random random(seed);
    std::vector<Diary> diaries(shape.people);
    std::map<std::size_t, std::vector<std::size_t>> free_people;
    const std::vector<std::size_t> places = in_random_order(at_once * shape.slots, random);
    for (std::size_t meeting = 1; meeting <= shape.meetings; ++meeting) {
        const std::size_t slot = places[meeting - 1] % shape.slots + 1;
        if (!free_people.contains(slot)) {
            free_people[slot] = in_random_order(shape.people, random);
        }
        std::string convener;
        for (std::size_t count = 0; count < shape.attendees; ++count) {
            const std::size_t person = free_people[slot].back();
            free_people[slot].pop_back();
            const std::string name = fmt::format("person{}_meeting{}", person, meeting);
            builder.variable(name, slots, id_at<AgentId>(person - 1));
            diaries[person - 1][slot] = name;
            if (convener.empty()) {
                convener = name;
            } else {
                builder.require(name + "_agreed", fmt::format("{} == {}", name, convener));
            }
        }
    }
    for (std::size_t person = 1; person <= shape.people; ++person) {
        keep_diary(person, diaries[person - 1], shape, builder, random);
    }
    return std::move(builder).finish();
}

} // namespace discsp
