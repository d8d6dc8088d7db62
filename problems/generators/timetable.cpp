#include "problems/generators/applications.hpp"
#include "problems/generators/building/draft.hpp"
#include "problems/generators/building/sizes.hpp"
#include "problems/support/random.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

namespace discsp {
namespace {

constexpr std::array days{"mon", "tue", "wed", "thu", "fri", "sat", "sun"};
constexpr std::array shifts{"early", "late", "night"};
constexpr std::size_t early = 0;
constexpr std::size_t night = 2;

/// A place on a shift, for one nurse.
struct Post {
    std::string name;
    /// Who fills it in the planted solution. Nurses are numbered from 1.
    std::size_t nurse = 0;
};

/// The first post of a shift is for a senior nurse.
using Shift = std::vector<Post>;
using Day = std::array<Shift, shifts.size()>;

std::string names_of(std::span<const Shift> some_shifts) {
    std::string names;
    for (const Shift& shift : some_shifts) {
        for (const Post& post : shift) {
            names += (names.empty() ? "" : ", ") + post.name;
        }
    }
    return names;
}

class Department {
public:
    Department(std::size_t number, const TimetableShape& shape, Random& random)
        : name_(fmt::format("dept{}", number)), nurses_(shape.nurses),
          first_day_off_(random.below(days.size())) {
        for (std::size_t at = 0; at < shape.assignments; ++at) {
            const std::size_t day = at % days.size();
            const std::size_t kind = at / days.size() % shifts.size();
            Shift& shift = week_.at(day).at(kind);
            shift.push_back({fmt::format("{}_{}_{}{}", name_, days.at(day), shifts.at(kind),
                                         shift.size() + 1)});
        }
        constexpr int most_tries = 200;
        for (int tries = 1; !plant(random); ++tries) {
            if (tries == most_tries) {
                throw InputError(fmt::format("{} nurses are too few for {} assignments a week",
                                             shape.nurses, shape.assignments));
            }
        }
    }

    [[nodiscard]] const Shift& night_shift(std::size_t day) const { return week_.at(day)[night]; }

    void add_to(ProblemDraft& builder, const DomainPtr& nurses) const {
        const AgentId agent = builder.agent(name_);
        for (std::size_t day = 0; day < days.size(); ++day) {
            std::vector<std::size_t> off;
            for (std::size_t nurse = 1; nurse <= nurses_; ++nurse) {
                if (is_off(nurse, day)) {
                    off.push_back(nurse);
                }
            }
            std::size_t posts = 0;
            for (const Shift& shift : week_.at(day)) {
                for (const Post& post : shift) {
                    builder.variable(post.name, nurses, agent);
                    if (!off.empty()) {
                        builder.require(
                            post.name + "_days_off",
                            fmt::format("{} not in [{}]", post.name, fmt::join(off, ", ")), agent);
                    }
                    if (&post == shift.data()) {
                        builder.require(post.name + "_senior",
                                        fmt::format("{} <= {}", post.name, seniors()), agent);
                    }
                }
                posts += shift.size();
            }
            const std::string prefix = fmt::format("{}_{}_", name_, days.at(day));
            if (posts > 1) {
                builder.require(prefix + "one_shift_each",
                                fmt::format("all_different({})", names_of(week_.at(day))), agent);
            }
            if (day > 0 && !night_shift(day - 1).empty()) {
                const std::array adjacent{night_shift(day - 1), week_.at(day)[early]};
                builder.require(prefix + "rest",
                                fmt::format("all_different({})", names_of(adjacent)), agent);
            }
        }
    }

private:
    [[nodiscard]] std::size_t seniors() const { return (nurses_ + 1) / 2; }

    [[nodiscard]] bool is_off(std::size_t nurse, std::size_t day) const {
        return (first_day_off_ + nurse) % days.size() == day;
    }

    /// Fills each day at random, the posts with the fewest candidates first. False if that sticks.
    bool plant(Random& random) {
        for (std::size_t day = 0; day < days.size(); ++day) {
            std::vector<std::size_t> free;
            for (std::size_t nurse = 1; nurse <= nurses_; ++nurse) {
                if (!is_off(nurse, day)) {
                    free.push_back(nurse);
                }
            }
            random.shuffle(free);
            if (!fill(day, true, free) || !fill(day, false, free)) {
                return false;
            }
        }
        return true;
    }

    bool fill(std::size_t day, bool senior_posts, std::vector<std::size_t>& free) {
        for (Shift& shift : week_.at(day)) {
            const bool follows_night = day > 0 && &shift == &week_.at(day)[early];
            const auto fits = [&](std::size_t nurse) {
                return (!senior_posts || nurse <= seniors()) &&
                       !(follows_night &&
                         std::ranges::count(night_shift(day - 1), nurse, &Post::nurse) > 0);
            };
            for (Post& post : shift) {
                if ((&post == shift.data()) != senior_posts) {
                    continue;
                }
                const auto found = std::ranges::find_if(free, fits);
                if (found == free.end()) {
                    return false;
                }
                post.nurse = *found;
                free.erase(found);
            }
        }
        return true;
    }

    std::string name_;
    std::size_t nurses_;
    std::size_t first_day_off_;
    std::array<Day, days.size()> week_;
};

/// Pairs the night posts of different departments. A pair shares a taxi, so must share a district.
void share_taxis(std::span<const Department> departments, std::size_t day, std::size_t districts,
                 ProblemDraft& builder, Random& random) {
    struct Rider {
        const Department* department;
        const Post* post;
    };
    std::vector<Rider> riders;
    for (const Department& department : departments) {
        for (const Post& post : department.night_shift(day)) {
            riders.push_back({&department, &post});
        }
    }
    random.shuffle(riders);
    std::map<std::size_t, std::vector<Rider>> waiting;
    for (const Rider& rider : riders) {
        std::vector<Rider>& queue = waiting[rider.post->nurse % districts];
        if (queue.empty() || queue.back().department == rider.department) {
            queue.push_back(rider);
            continue;
        }
        builder.require(rider.post->name + "_taxi",
                        fmt::format("{0} % {2} == {1} % {2}", rider.post->name,
                                    queue.back().post->name, districts));
        queue.pop_back();
    }
}

} // namespace

Problem generate_timetable(const TimetableShape& shape, std::uint64_t seed) {
    constexpr std::size_t most_nurses = 1000;
    check_count(shape.departments, limits::variables(), "departments");
    check_count(shape.nurses, most_nurses, "nurses");
    check_count(shape.assignments,
                std::min(limits::variables() / shape.departments, most_nurses * days.size()),
                "assignments");
    check_count(shape.districts, most_nurses, "districts");
    check_items(static_cast<double>(shape.departments * shape.assignments * shape.nurses));

    ProblemDraft builder(
        fmt::format("timetable_{}_{}_{}", shape.departments, shape.nurses, shape.assignments));
    const DomainPtr nurses = Domain::range("nurses", 1, static_cast<std::int64_t>(shape.nurses));
    Random random(seed);
    std::vector<Department> departments;
    for (std::size_t number = 1; number <= shape.departments; ++number) {
        departments.emplace_back(number, shape, random).add_to(builder, nurses);
    }
    for (std::size_t day = 0; day < days.size(); ++day) {
        share_taxis(departments, day, shape.districts, builder, random);
    }
    return std::move(builder).finish();
}

} // namespace discsp
