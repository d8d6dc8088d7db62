#include "problems/generators/building/sizes.hpp"
#include "problems/generators/joint/instance_draft.hpp"

#include <algorithm>

namespace discsp::joint_family {
namespace {

struct RostersShape {
    std::size_t wards;
    /// Of each ward.
    std::size_t nurses;
    std::size_t days;
    std::size_t pool_nurses;
};

/// A shift, and the share of a ward's nurses that it needs on an average day.
struct Cover {
    std::string_view shift;
    std::size_t percent;
};

constexpr std::array covers{Cover{"early", 33}, Cover{"late", 27}, Cover{"night", 18}};
constexpr std::size_t most_short = 2;

/// Each of a ward's nurses works the same week, two days ahead of the nurse before. That leaves no
/// shift more than `most_short` below its need, at any size.
std::size_t planted_shift(std::size_t nurse, std::size_t day) {
    constexpr std::array<std::size_t, 7> week{1, 1, 2, 2, 3, 0, 0};
    return week.at((2 * nurse + day) % week.size());
}

class Rosters {
public:
    Rosters(const RostersShape& shape, std::uint64_t seed)
        : shape_(shape), random_(seed), bookings_(shape.pool_nurses, Calendar(shape.days)) {}

    Instance build() && {
        for (std::size_t ward = 0; ward < shape_.wards; ++ward) {
            add_ward(draft_.owner(numbered("ward", ward)));
        }
        for (std::size_t nurse = 0; nurse < shape_.pool_nurses; ++nurse) {
            add_pool_rules(numbered("pool", nurse), bookings_[nurse]);
        }
        return std::move(draft_).finish();
    }

private:
    /// Some variables for each day.
    using Calendar = std::vector<Names>;

    void add_ward(const Owner& ward) {
        Calendar staff(shape_.days);
        for (std::size_t nurse = 0; nurse < shape_.nurses; ++nurse) {
            add_nurse(ward, nurse, staff);
        }
        for (std::size_t nurse = 0; nurse < shape_.pool_nurses; ++nurse) {
            add_bookings(ward, nurse, staff);
        }
        for (std::size_t day = 0; day < shape_.days; ++day) {
            for (const Cover& cover : covers) {
                add_cover(ward, day, cover, staff[day]);
            }
        }
    }

    void add_nurse(const Owner& ward, std::size_t nurse, Calendar& staff) {
        const std::string name = numbered(ward.name + "_nurse", nurse);
        Names shifts;
        for (std::size_t day = 0; day < shape_.days; ++day) {
            shifts.push_back(draft_.variable(numbered(name + "_day", day), shifts_, ward,
                                             planted_shift(nurse, day)));
            staff[day].push_back(shifts.back());
        }
        add_contract(ward, name, shifts);
        for (const std::size_t day : sample(shape_.days / 2, shape_.days, random_)) {
            add_wish(ward, shifts[day]);
        }
    }

    void add_contract(const Owner& ward, const std::string& nurse,
                      std::span<const std::string> shifts) {
        constexpr std::size_t stretch = 6;
        const std::size_t two_a_week = shape_.days * 2 / 7;
        draft_.require(nurse + "_days_off",
                       fmt::format("count({}, 'off') >= {}", list_of(shifts), two_a_week), ward.id);
        draft_.require(nurse + "_nights",
                       fmt::format("count({}, 'night') <= {}", list_of(shifts), two_a_week),
                       ward.id);
        for (std::size_t day = 0; day + 1 < shifts.size(); ++day) {
            draft_.require(numbered(nurse + "_rests_after_night", day),
                           fmt::format("({0} == 'night') + ({1} == 'early') + ({1} == 'late') <= 1",
                                       shifts[day], shifts[day + 1]),
                           ward.id);
        }
        for (std::size_t day = 0; day + stretch <= shifts.size(); ++day) {
            draft_.require(
                fmt::format("{}_break_in_days{}_to_{}", nurse, day + 1, day + stretch),
                fmt::format("count({}, 'off') >= 1", list_of(shifts.subspan(day, stretch))),
                ward.id);
        }
    }

    /// For the day off, or to be spared one shift.
    void add_wish(const Owner& ward, const std::string& shift) {
        const std::size_t weight = random_.between(1, 3);
        const std::string refused =
            by_chance(60, random_)
                ? "!= 'off'"
                : fmt::format("== '{}'", covers.at(random_.below(covers.size())).shift);
        draft_.cost(shift + "_wish", fmt::format("{} * ({} {})", weight, shift, refused), ward.id);
    }

    void add_bookings(const Owner& ward, std::size_t nurse, Calendar& staff) {
        const std::string name = numbered(ward.name + "_pool", nurse);
        for (std::size_t day = 0; day < shape_.days; ++day) {
            const std::string shift =
                draft_.variable(numbered(name + "_day", day), shifts_, ward, 0);
            draft_.cost(shift + "_fee", fmt::format("1 * ({} != 'off')", shift), ward.id);
            staff[day].push_back(shift);
            bookings_[nurse][day].push_back(shift);
        }
    }

    void add_cover(const Owner& ward, std::size_t day, const Cover& cover, const Names& staff) {
        const std::size_t hundredths = shape_.nurses * cover.percent + random_.below(161) - 80;
        const std::size_t need = std::max<std::size_t>(1, (hundredths + 50) / 100);
        const std::string name = fmt::format("{}_day{}_{}", ward.name, day + 1, cover.shift);
        const std::string shortage = draft_.variable(name + "_short", shortages_, ward, most_short);
        draft_.require(
            name + "_cover",
            fmt::format("count({}, '{}') + {} >= {}", list_of(staff), cover.shift, shortage, need),
            ward.id);
        draft_.cost(name + "_understaffed", "8 * " + shortage, ward.id);
    }

    /// Every ward knows these.
    void add_pool_rules(const std::string& nurse, const Calendar& bookings) {
        Names all;
        for (std::size_t day = 0; day < shape_.days; ++day) {
            const Names& today = bookings[day];
            draft_.require(numbered(nurse + "_in_one_ward_on_day", day),
                           fmt::format("count({}, 'off') >= {}", list_of(today), today.size() - 1));
            all.insert(all.end(), today.begin(), today.end());
        }
        for (std::size_t day = 0; day + 1 < shape_.days; ++day) {
            draft_.require(numbered(nurse + "_rests_after_night", day),
                           fmt::format("count({}, 'night') + count({}, 'early') <= 1",
                                       list_of(bookings[day]), list_of(bookings[day + 1])));
        }
        draft_.require(nurse + "_days_off", fmt::format("count({}, 'off') >= {}", list_of(all),
                                                        all.size() - shape_.days * 5 / 7));
    }

    RostersShape shape_;
    Random random_;
    InstanceDraft draft_{"rosters"};
    DomainPtr shifts_ = Domain::list("shift", {std::string("off"), std::string("early"),
                                               std::string("late"), std::string("night")});
    DomainPtr shortages_ = numbers("nurses", 0, most_short);
    /// For each nurse of the pool, what the wards book.
    std::vector<Calendar> bookings_;
};

} // namespace

Instance rosters(std::size_t size, std::uint64_t seed) {
    constexpr std::array<RostersShape, 3> shapes{{{2, 5, 7, 1}, {3, 12, 14, 4}, {8, 20, 28, 12}}};
    return Rosters(shape_at(size, shapes), seed).build();
}

} // namespace discsp::joint_family
