#include "problems/generators/building/sizes.hpp"
#include "problems/generators/joint/instance_draft.hpp"

#include <algorithm>

namespace discsp::joint_family {
namespace {

struct MeetingsShape {
    std::size_t teams;
    /// Of each team.
    std::size_t people;
    std::size_t meetings;
    std::size_t slots;
};

struct Person {
    Names meetings;
    /// The slots of those meetings in the planted solution.
    std::set<std::size_t> planted;
};

struct MeetingTeam {
    Owner owner;
    std::vector<Person> people;
};

class Meetings {
public:
    Meetings(const MeetingsShape& shape, std::uint64_t seed)
        : shape_(shape), random_(seed), slots_(numbers("slot", 0, shape.slots - 1)) {}

    Instance build() && {
        for (std::size_t team = 0; team < shape_.teams; ++team) {
            teams_.push_back(
                {draft_.owner(numbered("team", team)), std::vector<Person>(shape_.people)});
        }
        for (std::size_t meeting = 0; meeting < shape_.meetings; ++meeting) {
            add_meeting(numbered("meeting", meeting));
        }
        for (const auto& [team, people] : teams_) {
            for (std::size_t person = 0; person < people.size(); ++person) {
                add_calendar(team, numbered(team.name + "_person", person), people[person]);
            }
        }
        return std::move(draft_).finish();
    }

private:
    /// The host's team meets alone, or with one of the next two.
    void add_meeting(const std::string& meeting) {
        const std::size_t host = random_.below(shape_.teams);
        const std::size_t guest = (host + random_.between(0, 2)) % shape_.teams;
        const std::size_t slot = random_.below(shape_.slots);
        draft_.variable(meeting, slots_, teams_[host].owner, slot);
        const std::vector<Person*> free = free_at(slot, {host, guest});
        const std::size_t attendees = std::min<std::size_t>(free.size(), random_.between(3, 6));
        for (const std::size_t chosen : sample(attendees, free.size(), random_)) {
            free[chosen]->meetings.push_back(meeting);
            free[chosen]->planted.insert(slot);
        }
    }

    std::vector<Person*> free_at(std::size_t slot, const std::set<std::size_t>& teams) {
        std::vector<Person*> free;
        for (const std::size_t team : teams) {
            for (Person& person : teams_[team].people) {
                if (!person.planted.contains(slot)) {
                    free.push_back(&person);
                }
            }
        }
        return free;
    }

    void add_calendar(const Owner& team, const std::string& name, const Person& person) {
        std::vector<std::size_t> taken;
        std::vector<std::size_t> dislikes(shape_.slots);
        for (std::size_t slot = 0; slot < shape_.slots; ++slot) {
            if (!person.planted.contains(slot) && by_chance(30, random_)) {
                taken.push_back(slot);
            } else {
                dislikes[slot] = one_of<std::size_t>({0, 0, 1, 2, 3}, random_);
            }
        }
        if (person.meetings.size() > 1) {
            draft_.require(name + "_one_at_a_time",
                           fmt::format("all_different({})", fmt::join(person.meetings, ", ")),
                           team.id);
        }
        for (const std::string& meeting : person.meetings) {
            if (!taken.empty()) {
                draft_.require(fmt::format("{}_free_for_{}", name, meeting),
                               fmt::format("{} not in {}", meeting, list_of(taken)), team.id);
            }
            draft_.cost(fmt::format("{}_wish_for_{}", name, meeting),
                        fmt::format("{}[{}]", list_of(dislikes), meeting), team.id);
        }
    }

    MeetingsShape shape_;
    Random random_;
    InstanceDraft draft_{"meetings"};
    DomainPtr slots_;
    std::vector<MeetingTeam> teams_;
};

} // namespace

Instance meetings(std::size_t size, std::uint64_t seed) {
    constexpr std::array<MeetingsShape, 3> shapes{
        {{3, 3, 8, 10}, {5, 6, 60, 30}, {20, 8, 400, 40}}};
    return Meetings(shape_at(size, shapes), seed).build();
}

} // namespace discsp::joint_family
