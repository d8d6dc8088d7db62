#pragma once

#include "apps/experiment/summary.hpp"

#include <optional>
#include <string>
#include <vector>

namespace discsp::experiment {

/// One measure against one factor, as both a chart and a table show it.
struct Figure {
    struct Series {
        std::string name;
        /// For each level.
        std::vector<std::optional<Estimate>> ours;
        std::vector<std::optional<double>> published;
        /// Whether the grid has such a cell at all.
        std::vector<bool> was_run;
    };

    std::string caption;
    const Plot* plot;
    /// The runs of each point, whether or not they have the measure.
    std::size_t runs;
    std::vector<std::string> levels;
    std::vector<Series> series;
};

/// A plot has a series for each algorithm and delay, and a figure for each problem that its factor
/// does not tell apart.
std::vector<Figure> figures_of(const Experiment& experiment, const Summary& summary);

/// Whether there is a cell at `level`, some of whose runs lack the measure.
bool lacks_runs(const Figure& figure, const Figure::Series& series, std::size_t level);

/// "1,234 ± 56". Then "(5 of 8 runs)" if the others lack the measure, and "(published 1,200)" if
/// there is such a value.
std::string entry_text(const Figure& figure, const Figure::Series& series, std::size_t level);

} // namespace discsp::experiment
