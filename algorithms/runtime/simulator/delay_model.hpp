#pragma once

#include "algorithms/runtime/simulator/delay.hpp"
#include "algorithms/runtime/simulator/population.hpp"

#include <functional>
#include <queue>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

namespace discsp {

/// Agents that each run at their own pace. Time is counted in constraint checks: a step lasts as
/// many as it makes, and its messages leave when it ends.
template <Agent A>
class DelayModel {
public:
    DelayModel(Population<A>& population, Delay delay)
        : population_(population), delay_(delay),
          random_(population.run_options().seed, population.size()), agents_(population.size()) {
        // A letter that is not yet sent may arrive during a step. So an agent that can be
        // interrupted stops after every check, which takes no simulated time.
        population_.listen_with([] { return true; });
    }

    Outcome run() && {
        for (const AgentId agent : population_.agents()) {
            wake(agent, 0);
        }
        while (!events_.empty() && !population_.has_ended()) {
            const Event event = events_.top();
            events_.pop();
            if (event.is_turn) {
                take_turn(event.agent, event.time);
            } else {
                population_.deliver(event.agent, std::move(letters_[event.letter]));
                free_letters_.push_back(event.letter);
                wake(event.agent, event.time);
            }
        }
        return population_.outcome();
    }

private:
    using AnyLetter = Letter<typename A::Messages::Any>;

    /// At equal times letters arrive before turns start, and otherwise the older event is first.
    struct Event {
        std::uint64_t time;
        bool is_turn;
        std::uint64_t serial;
        AgentId agent;
        std::size_t letter;

        bool operator>(const Event& other) const {
            return std::tie(time, is_turn, serial) >
                   std::tie(other.time, other.is_turn, other.serial);
        }
    };

    struct Schedule {
        std::uint64_t busy_until = 0;
        bool is_due = false;
    };

    void wake(AgentId agent, std::uint64_t time) {
        if (Schedule& schedule = agents_[agent]; !std::exchange(schedule.is_due, true)) {
            events_.push({std::max(time, schedule.busy_until), true, ++serial_, agent, 0});
        }
    }

    void take_turn(AgentId agent, std::uint64_t time) {
        const Driver<A>& driver = population_[agent];
        if (!population_.may_enter(driver.next_cycle())) {
            return;
        }
        const std::uint64_t end =
            population_.step(agent, driver.next_cycle(), time,
                             [&](std::uint64_t sent, AgentId to, AnyLetter&& letter) {
                                 post(sent, to, std::move(letter));
                             });
        agents_[agent] = {end, false};
        if (driver.is_unfinished() || driver.has_backlog()) {
            wake(agent, end);
        }
    }

    void post(std::uint64_t time, AgentId to, AnyLetter&& letter) {
        std::uint64_t arrival = time + random_.between(delay_.least, delay_.most);
        if (delay_.least != delay_.most) { // a letter may not overtake an earlier one
            std::uint64_t& last = last_arrivals_[index_of(letter.from) << 32U | index_of(to)];
            last = arrival = std::max(arrival, last);
        }
        if (free_letters_.empty()) {
            free_letters_.push_back(letters_.size());
            letters_.emplace_back();
        }
        const std::size_t place = free_letters_.back();
        free_letters_.pop_back();
        letters_[place] = std::move(letter);
        events_.push({arrival, false, ++serial_, to, place});
    }

    Population<A>& population_;
    Delay delay_;
    Random random_;
    IdVector<AgentId, Schedule> agents_;
    std::priority_queue<Event, std::vector<Event>, std::greater<>> events_;
    std::uint64_t serial_ = 0;
    std::vector<AnyLetter> letters_;
    std::vector<std::size_t> free_letters_;
    std::unordered_map<std::uint64_t, std::uint64_t> last_arrivals_;
};

} // namespace discsp
