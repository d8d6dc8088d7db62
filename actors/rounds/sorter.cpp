#include "actors/rounds/sorter.hpp"

#include <bit>
#include <utility>

namespace discsp {

void Sorter::sort(std::span<WorkerState> workers) {
    count(workers);
    put_in_order();

    // From here a count is where the agent's next letter goes.
    visits_.clear();
    std::uint32_t letters = 0;
    for (const AgentId agent : due_) {
        visits_.push_back({agent, counts_[agent] - 1, letters});
        counts_[agent] = letters;
        letters += visits_.back().letters;
    }
    places_.resize(letters);
    for (WorkerState& worker : workers) {
        Place place{worker.number, 0};
        for (const AgentId agent : worker.addressees) {
            places_[counts_[agent]++] = place;
            ++place.index;
        }
        worker.addressees.clear();
        worker.unfinished.clear();
    }
    for (const AgentId agent : due_) {
        counts_[agent] = 0;
    }
}

/// An agent that is due a turn gets one more than it has letters.
void Sorter::count(std::span<const WorkerState> workers) {
    due_.clear();
    const auto note = [&](AgentId agent, std::uint32_t letters) {
        if (counts_[agent] == 0) {
            counts_[agent] = 1;
            due_.push_back(agent);
        }
        counts_[agent] += letters;
    };
    for (const WorkerState& worker : workers) {
        for (const AgentId agent : worker.addressees) {
            note(agent, 1);
        }
        for (const AgentId agent : worker.unfinished) {
            note(agent, 0);
        }
    }
}

/// Actors lie in memory in the order of their ids, so a full round is quickest in that order.
void Sorter::put_in_order() {
    if (due_.size() < marks_.size()) {
        return;
    }
    for (const AgentId agent : due_) {
        marks_[index_of(agent) / 64] |= std::uint64_t{1} << index_of(agent) % 64;
    }
    auto next = due_.begin();
    for (std::size_t word = 0; word < marks_.size(); ++word) {
        for (std::uint64_t bits = std::exchange(marks_[word], 0); bits != 0; bits &= bits - 1) {
            *next++ = id_at<AgentId>(word * 64 + static_cast<std::size_t>(std::countr_zero(bits)));
        }
    }
}

} // namespace discsp
