#include "apps/experiment/csv.hpp"

#include "problems/support/text.hpp"

#include <fmt/core.h>

namespace discsp::experiment {
namespace {

/// A spreadsheet runs a field that starts like a formula, unless an apostrophe comes first.
std::string text_field(std::string_view raw) {
    std::string text = printable(raw);
    if (trimmed(text).find_first_of("=+-@") == 0 && !parse_number<double>(text)) {
        text.insert(0, "'");
    }
    if (text.find_first_of(",;\"") == std::string::npos) {
        return text;
    }
    std::string quoted = "\"";
    for (const char each : text) {
        quoted.append(each == '"' ? 2 : 1, each);
    }
    return quoted + '"';
}

std::string number_field(const std::optional<double>& number) {
    return number ? fmt::format("{}", *number) : "";
}

/// With a comma after each: the factors' names, or with a `cell` its levels.
std::string factor_fields(const Experiment& experiment, const Cell* cell = nullptr) {
    std::string fields;
    for (const std::string& factor : experiment.factors) {
        fields += text_field(cell != nullptr ? cell->level(factor) : factor) + ',';
    }
    return fields;
}

} // namespace

std::string runs_csv(const Experiment& experiment, std::span<const Record> records) {
    std::string text = factor_fields(experiment) + "problem_seed,seed,status,stopped_by";
    for (const Measure& measure : measures) {
        text += fmt::format(",{}", measure.key);
    }
    for (std::size_t run = 0; run < records.size(); ++run) {
        text += fmt::format("\n{}{},{},{},{}", factor_fields(experiment, &experiment.cell_of(run)),
                            experiment.problem_seed_of(run), experiment.seed_of(run),
                            text_field(records[run].status), text_field(records[run].stopped_by));
        for (const std::optional<double>& value : records[run].values) {
            text += ',' + number_field(value);
        }
    }
    return text + '\n';
}

std::string summary_csv(const Experiment& experiment, const Summary& summary) {
    std::string text = factor_fields(experiment) + "measure,mean,low,high,published,runs\n";
    for (std::size_t index = 0; index < summary.size(); ++index) {
        const Cell& cell = experiment.cells[index];
        for (std::size_t measure = 0; measure < measures.size(); ++measure) {
            if (const std::optional<Estimate>& estimate = summary[index].at(measure)) {
                const std::optional<Interval>& interval = estimate->interval;
                text += fmt::format("{}{},{},{},{},{}\n", factor_fields(experiment, &cell),
                                    measures.at(measure).key, estimate->mean,
                                    interval ? fmt::format("{},{}", interval->low, interval->high)
                                             : ",",
                                    number_field(cell.published.at(measure)), estimate->runs);
            }
        }
    }
    return text;
}

} // namespace discsp::experiment
