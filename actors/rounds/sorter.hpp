#pragma once

#include "actors/rounds/worker_state.hpp"

#include <cstdint>
#include <span>
#include <vector>

namespace discsp {

/// Sorts the letters of a round by their receivers.
///
/// Senders only append to their own worker's list, and a letter goes into a mailbox just before it
/// is read. Posting it at once would cost both sides a wait for memory that is far from the cache,
/// and threads would fight over mailboxes. Sorted, the places of all letters are known well ahead.
class Sorter {
public:
    /// Where a letter lies: the `index`th that a worker sent.
    struct Place {
        std::uint32_t worker;
        std::uint32_t index;
    };

    /// An agent's turn, and its stretch of `places()`, in the order sent.
    struct Visit {
        AgentId agent;
        std::uint32_t letters;
        std::uint32_t first_letter;
    };

    explicit Sorter(std::size_t seats) : counts_(seats), marks_(seats / 64 + 1) {}

    /// Takes the addressees and the unfinished agents out of `workers`.
    void sort(std::span<WorkerState> workers);

    [[nodiscard]] std::span<const Visit> visits() const { return visits_; }
    [[nodiscard]] std::span<const Place> places() const { return places_; }

private:
    void count(std::span<const WorkerState> workers);
    void put_in_order();

    std::vector<Visit> visits_;
    std::vector<Place> places_;
    std::vector<AgentId> due_;
    /// Both are all zero between uses, so a small round in a large run takes little time.
    IdVector<AgentId, std::uint32_t> counts_;
    std::vector<std::uint64_t> marks_;
};

} // namespace discsp
