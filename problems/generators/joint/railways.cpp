#include "problems/generators/joint/instance_draft.hpp"

#include <algorithm>

namespace discsp::joint_family {
namespace {

struct RailwaysShape {
    std::size_t operators;
    /// Of each operator.
    std::size_t lines;
    /// Of each line.
    std::size_t stops;
    std::size_t junctions;
};

constexpr std::size_t period = 60;
constexpr std::size_t headway = 3;

/// The minute past each hour at which a line leaves one of its stops.
struct Departure {
    std::string name;
    std::size_t planted;
};

using Line = std::vector<Departure>;

struct Operator {
    Owner owner;
    std::vector<Line> lines;
    /// One for each junction.
    std::vector<Departure> at_junctions = {};
};

/// How long after `first` and a further `least` minutes `second` next leaves.
std::string slack(const Departure& first, const Departure& second, std::size_t least) {
    return fmt::format("({} - {} - {}) % {}", second.name, first.name, least, period);
}

/// Whether they keep their headway in the planted solution.
bool are_apart(const Departure& first, const Departure& second) {
    const std::size_t gap = (period + second.planted - first.planted) % period;
    return gap >= headway && gap <= period - headway;
}

/// A periodic event scheduling problem, in which every constraint is on differences modulo 60.
class Railways {
public:
    Railways(const RailwaysShape& shape, std::uint64_t seed) : shape_(shape), random_(seed) {}

    Instance build() && {
        for (std::size_t index = 0; index < shape_.operators; ++index) {
            operators_.push_back(add_operator(draft_.owner(numbered("operator", index))));
        }
        const Owner network = draft_.owner("network");
        for (std::size_t junction = 0; junction < shape_.junctions; ++junction) {
            add_junction(network);
        }
        for (const Operator& feeder : operators_) {
            add_connections(feeder);
        }
        return std::move(draft_).finish();
    }

private:
    Operator add_operator(const Owner& owner) {
        std::vector<Line> lines;
        for (std::size_t line = 0; line < shape_.lines; ++line) {
            lines.push_back(add_line(owner, numbered(owner.name + "_line", line)));
        }
        for (std::size_t line = 1; line < lines.size(); ++line) {
            add_shared_track(owner, lines[random_.below(line)], lines[line]);
            const std::string name = numbered(owner.name + "_line", line);
            add_change(owner, name + "_change_on", lines[random_.below(line)], lines[line]);
            add_change(owner, name + "_change_off", lines[line], lines[random_.below(line)]);
        }
        return {owner, std::move(lines)};
    }

    /// A train may be held at each stop, which delays those on board.
    Line add_line(const Owner& owner, const std::string& name) {
        constexpr std::size_t longest_hold = 4;
        Line line;
        const auto add_stop = [&](std::size_t planted) {
            line.push_back({numbered(name + "_stop", line.size()), planted});
            draft_.variable(line.back().name, minutes_, owner, planted);
        };
        add_stop(random_.below(period));
        while (line.size() < shape_.stops) {
            const Departure last = line.back();
            const std::size_t run = random_.between(4, 15);
            add_stop((last.planted + run + random_.between(0, longest_hold)) % period);
            const std::string hold = slack(last, line.back(), run);
            draft_.require(line.back().name + "_run", fmt::format("{} <= {}", hold, longest_hold),
                           owner.id);
            draft_.cost(line.back().name + "_hold",
                        fmt::format("{} * ({})", random_.between(1, 4), hold), owner.id);
        }
        return line;
    }

    /// For three stops in a row.
    void add_shared_track(const Owner& owner, const Line& one, const Line& other) {
        constexpr std::size_t length = 3;
        const std::size_t from = random_.between(0, shape_.stops - length);
        for (std::size_t stop = from; stop < from + length; ++stop) {
            if (are_apart(one[stop], other[stop])) {
                add_headway(owner, one[stop], other[stop]);
            }
        }
    }

    void add_headway(const Owner& holder, const Departure& one, const Departure& other) {
        draft_.require(fmt::format("{}_clear_of_{}", one.name, other.name),
                       fmt::format("{} <= {}", slack(one, other, headway), period - 2 * headway),
                       holder.id);
    }

    /// Passengers mind each minute of waiting after the first five.
    void add_change(const Owner& owner, const std::string& name, const Line& from, const Line& to) {
        const Departure& left = from[random_.below(shape_.stops)];
        const Departure& boarded = to[random_.below(shape_.stops)];
        const std::size_t passengers = random_.between(1, 3);
        draft_.cost(name,
                    fmt::format("{} * max({} - 5, 0)", passengers, wait_between(left, boarded)),
                    owner.id);
    }

    /// One line of each operator calls there, and only the network knows the headways.
    void add_junction(const Owner& network) {
        std::vector<Departure> calls;
        for (Operator& caller : operators_) {
            const Departure call = draw_call(caller, calls);
            for (const Departure& earlier : calls) {
                add_headway(network, earlier, call);
            }
            calls.push_back(call);
            caller.at_junctions.push_back(call);
        }
    }

    /// A stop that is at no junction yet, and clear of the `calls` so far. Each call rules out 5
    /// minutes, which leaves many.
    Departure draw_call(const Operator& caller, const std::vector<Departure>& calls) {
        std::vector<Departure> candidates;
        for (const Line& line : caller.lines) {
            std::ranges::copy_if(line, std::back_inserter(candidates), [&](const Departure& stop) {
                return std::ranges::count(caller.at_junctions, stop.name, &Departure::name) == 0 &&
                       std::ranges::all_of(
                           calls, [&](const Departure& call) { return are_apart(call, stop); });
            });
        }
        DISCSP_ASSERT(!candidates.empty());
        return candidates[random_.below(candidates.size())];
    }

    /// At each junction, an operator pays for the longest wait of its passengers for another's
    /// train.
    void add_connections(const Operator& feeder) {
        for (std::size_t junction = 0; junction < shape_.junctions; ++junction) {
            Names waits;
            for (const Operator& other : operators_) {
                if (&other != &feeder) {
                    waits.push_back(
                        wait_between(feeder.at_junctions[junction], other.at_junctions[junction]));
                }
            }
            draft_.cost(numbered(feeder.owner.name + "_longest_wait_at_junction", junction),
                        fmt::format("{} * max({})", random_.between(1, 4), list_of(waits)),
                        feeder.owner.id);
        }
    }

    std::string wait_between(const Departure& left, const Departure& boarded) {
        const std::size_t walk = random_.between(2, 6);
        return slack(left, boarded, walk);
    }

    RailwaysShape shape_;
    Random random_;
    InstanceDraft draft_{"railways"};
    DomainPtr minutes_ = numbers("minute", 0, period - 1);
    std::vector<Operator> operators_;
};

} // namespace

Instance railways(std::size_t size, std::uint64_t seed) {
    constexpr std::array<RailwaysShape, 3> shapes{{{2, 3, 4, 2}, {3, 10, 10, 5}, {6, 30, 15, 12}}};
    return Railways(shape_at(size, shapes), seed).build();
}

} // namespace discsp::joint_family
