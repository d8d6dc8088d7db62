#pragma once

#include "algorithms/runtime/simulator/population.hpp"

#include <utility>
#include <vector>

namespace discsp {

/// Agents in lock step: what is sent in one cycle is read in the next. A cycle lasts as many
/// checks as its busiest agent makes.
template <Agent A>
class CycleModel {
public:
    explicit CycleModel(Population<A>& population)
        : population_(population), is_due_(population.size()) {}

    Outcome run() && {
        for (const AgentId agent : population_.agents()) {
            make_due(agent);
        }
        std::vector<AgentId> acting;
        for (std::uint64_t cycle = 1; !due_.empty() && population_.may_enter(cycle); ++cycle) {
            acting.clear();
            acting.swap(due_);
            const std::uint64_t start = time_;
            for (const AgentId agent : acting) {
                take_turn(agent, cycle, start);
            }
            for (auto& [to, letter] : in_flight_) {
                population_.deliver(to, std::move(letter));
                make_due(to);
            }
            in_flight_.clear();
        }
        return population_.outcome();
    }

private:
    using AnyLetter = Letter<typename A::Messages::Any>;

    void make_due(AgentId agent) {
        if (std::exchange(is_due_[agent], 1) == 0) {
            due_.push_back(agent);
        }
    }

    void take_turn(AgentId agent, std::uint64_t cycle, std::uint64_t time) {
        const auto post = [&](std::uint64_t /*time*/, AgentId to, AnyLetter&& letter) {
            in_flight_.emplace_back(to, std::move(letter));
        };
        is_due_[agent] = 0;
        const Driver<A>& driver = population_[agent];
        for (bool has_work = true; has_work && !population_.has_ended();) {
            time = population_.step(agent, cycle, time, post);
            has_work = driver.has_backlog() && !driver.is_paused();
        }
        time_ = std::max(time_, time);
        if (driver.is_paused()) {
            make_due(agent);
        }
    }

    Population<A>& population_;
    std::vector<std::pair<AgentId, AnyLetter>> in_flight_;
    std::vector<AgentId> due_;
    IdVector<AgentId, std::uint8_t> is_due_;
    std::uint64_t time_ = 0;
};

} // namespace discsp
