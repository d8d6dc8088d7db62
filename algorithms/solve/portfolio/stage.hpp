#pragma once

#include "algorithms/core/settings.hpp"
#include "algorithms/solve/backend/shape.hpp"

#include <string_view>

namespace discsp::automatic {

/// One algorithm's place in a strategy.
struct Stage {
    enum class Pace : std::uint8_t {
        sliced,       ///< it starts afresh in each round, and is stopped at the round's budget
        until_solved, ///< the same on the hard constraints alone, while there is no solution
        patient,      ///< it ends by itself, when its `patience` runs out, and gets more each round
        unbroken,     ///< it runs to its end
    };

    std::string_view algorithm;
    Pace pace = Pace::sliced;
    /// What one of its messages costs, with the handling.
    Steps per_message = 0;
    /// It waits for a round with at least this budget.
    Steps entry = 0;
    Settings::Values settings = {};
    /// The fewest cycles of a slice.
    std::uint64_t fewest_cycles = 8;
    /// Whether later stages start from its last values, while there is no solution.
    bool leaves_values = false;
    /// The most that one of its cycles costs besides messages, if its agents search by themselves.
    Steps per_cycle = 0;
    /// Whether it gets most of the time while there is no solution.
    bool is_first_choice = false;
    /// How many times a round's budget it gets.
    double share = 1;
    /// For a patient stage, that setting in its first slice.
    std::uint64_t patience = 0;
    /// A patient stage is stopped after so many cycles, which grow with each round, if there is no
    /// solution when it starts.
    std::uint64_t cycles_without_solution = 0;
    /// The same if there is one, and its last slice did not improve that. With 0 it is not.
    std::uint64_t cycles_in_reserve = 0;
    /// Whether it goes on at once if it was stopped after it had found the first solution.
    bool resumes = false;
    /// How many rounds it sits out, so that others which reveal less may settle the matter first.
    unsigned rounds_to_wait = 0;
    /// Whether it may seek only solutions that close part of the gap from below. That search is far
    /// smaller, and if it finds none it raises the bound.
    bool probes = false;
    /// Whether a slice would be wasted if it were cut short for taking more work than its budget.
    bool needs_all_cycles = false;
    /// If not 0, the most work of its first slice, whose cycles are only a guess.
    std::uint64_t first_work = 0;
    /// Further settings for its first slice and every second one after that. A search that hardly
    /// depends on chance would otherwise end in the same place each time.
    Settings::Values alternative = {};
};

} // namespace discsp::automatic
