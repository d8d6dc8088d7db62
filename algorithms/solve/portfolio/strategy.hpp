#pragma once

#include "algorithms/solve/portfolio/stage.hpp"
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
