#pragma once

#include "algorithms/core/settings.hpp"
#include "algorithms/solve/backend/shape.hpp"
#include "problems/local/pricing.hpp"

#include <array>
#include <string>
#include <string_view>
#include <vector>

/// The rules of `auto`. `docs/measurements.md` gives the measurements behind them.
namespace discsp::automatic {

/// Every algorithm that a rule may name.
inline constexpr std::array repertoire{
    "dpop",          "aas1",      "abt",     "afb",    "afc-tree",
    "awc",           "bnb-adopt", "cdcl",    "chains", "conflict-walk",
    "cores",         "dsa",       "dsa-sdp", "gdba",   "incremental-relaxation",
    "iterative-dba", "maxsum",    "prices",  "pt-fb",  "syncbb",
    "wdmac"};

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

/// Stages that take turns, in rounds of growing budget, until one settles the matter. One that
/// ends by itself with nothing better drops out.
struct Strategy {
    std::vector<Stage> stages;
    std::string reason;
    /// False if the parties allow no stage that is sure to end with a proof.
    bool may_prove = true;

    /// "dpop, as ...".
    [[nodiscard]] std::string text() const;
};

/// Whether `dpop` is so cheap that nothing else is worth a try.
bool is_narrow(const Shape& shape);

/// Whether the measure is a sum, so that components can be solved apart.
bool is_separable(const ObjectiveScale& objective_scale);

/// If it `saves_cycles`, since they are slow or limited, `cdcl` comes late.
Strategy strategy_for(const Shape& shape, const ObjectiveScale& objective_scale,
                      bool saves_cycles = false);

/// The same without `cdcl`. `delay` is what agents wait for in each cycle.
Strategy base_strategy_for(const Shape& shape, const ObjectiveScale& objective_scale, Steps delay);

/// The searches for a sum of costs, or for none, even if `dpop` alone would do.
Strategy by_search(const Shape& shape, const ObjectiveScale& objective_scale, Steps delay);

} // namespace discsp::automatic
