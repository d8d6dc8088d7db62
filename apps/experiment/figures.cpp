#include "apps/experiment/figures.hpp"

#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace discsp::experiment {
namespace {

/// Whether two of the plot's cells differ in `factor`, and not in the plot's own. So edges that
/// grow with the vertices do not split a plot against vertices.
bool tells_apart(const std::string& factor, const Plot& plot, const Experiment& experiment) {
    Levels seen;
    return std::ranges::any_of(plot.cells, [&](std::size_t index) {
        const Cell& cell = experiment.cells[index];
        const std::string level = cell.level(factor);
        return seen.emplace(cell.level(plot.factor), level).first->second != level;
    });
}

/// Whether the plot keeps to one level of a factor that has several.
bool is_pinned(const std::string& factor, const Plot& plot, const Experiment& experiment) {
    const std::string level = experiment.cells[plot.cells.front()].level(factor);
    const auto has_level = [&](const Cell& cell) { return cell.level(factor) == level; };
    return !std::ranges::all_of(experiment.cells, has_level) &&
           std::ranges::all_of(plot.cells,
                               [&](std::size_t cell) { return has_level(experiment.cells[cell]); });
}

std::string describe(const Cell& cell, std::span<const std::string> factors) {
    std::string text;
    for (const std::string& factor : factors) {
        if (cell.levels.contains(factor)) {
            const bool is_name = factor == "problem" || factor == "algorithm" || factor == "delay";
            text += fmt::format("{}{}{}", text.empty() ? "" : ", ", is_name ? "" : factor + " ",
                                cell.level(factor));
        }
    }
    return text;
}

/// The item with this name, which is added if it is new.
template <class T>
T& named(std::vector<T>& items, std::string T::*name, const std::string& wanted) {
    const auto found = std::ranges::find(items, wanted, name);
    T& item = found != items.end() ? *found : items.emplace_back();
    item.*name = wanted;
    return item;
}

std::vector<Figure> draw(const Plot& plot, const Experiment& experiment, const Summary& summary) {
    std::vector<std::string> series_factors;
    std::vector<std::string> figure_factors;
    for (const std::string& factor : experiment.factors) {
        if (factor == "algorithm" ? factor != plot.factor : tells_apart(factor, plot, experiment)) {
            (factor == "algorithm" || factor == "delay" ? series_factors : figure_factors)
                .push_back(factor);
        } else if (is_pinned(factor, plot, experiment)) {
            figure_factors.push_back(factor);
        }
    }
    const std::string_view title = measures.at(plot.measure).title;
    std::vector<Figure> figures;
    for (const std::size_t index : plot.cells) {
        const Cell& cell = experiment.cells[index];
        const std::string problem = describe(cell, figure_factors);
        Figure& figure = named(
            figures, &Figure::caption,
            fmt::format("{} by {}{}{}", title, plot.factor, problem.empty() ? "" : ": ", problem));
        figure.plot = &plot;
        figure.runs = experiment.seeds.size();
        const std::string level =
            cell.levels.contains(plot.factor) ? cell.level(plot.factor) : "(default)";
        const auto at = static_cast<std::size_t>(std::ranges::find(figure.levels, level) -
                                                 figure.levels.begin());
        if (at == figure.levels.size()) {
            figure.levels.push_back(level);
        }
        Figure::Series& series =
            named(figure.series, &Figure::Series::name,
                  series_factors.empty() ? std::string(title) : describe(cell, series_factors));
        for (Figure::Series& each : figure.series) {
            each.ours.resize(figure.levels.size());
            each.published.resize(figure.levels.size());
            each.was_run.resize(figure.levels.size());
        }
        series.was_run[at] = true;
        series.ours[at] = summary[index].at(plot.measure);
        series.published[at] = cell.published.at(plot.measure);
    }
    return figures;
}

} // namespace

std::vector<Figure> figures_of(const Experiment& experiment, const Summary& summary) {
    std::vector<Figure> all;
    for (const Plot& plot : experiment.plots) {
        std::ranges::move(draw(plot, experiment, summary), std::back_inserter(all));
    }
    return all;
}

bool lacks_runs(const Figure& figure, const Figure::Series& series, std::size_t level) {
    const std::optional<Estimate>& ours = series.ours[level];
    return series.was_run[level] && (!ours || ours->runs < figure.runs);
}

std::string entry_text(const Figure& figure, const Figure::Series& series, std::size_t level) {
    const std::optional<Estimate>& ours = series.ours[level];
    std::string text = ours ? rounded(ours->mean) : "-";
    if (ours && ours->interval && figure.plot->measure != answered) { // that one is lopsided
        text += " ± " + rounded(ours->interval->high - ours->mean);
    }
    if (lacks_runs(figure, series, level)) {
        text += fmt::format(" ({} of {})", with_commas(ours ? ours->runs : 0),
                            counted(figure.runs, "run"));
    }
    if (series.published[level]) {
        text += fmt::format(" (published {})", *series.published[level]);
    }
    return text;
}

} // namespace discsp::experiment
