#pragma once

#include "apps/experiment/experiment.hpp"

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace discsp::experiment {

struct Interval {
    double low;
    double high;
};

struct Estimate {
    double mean;
    /// Of 95% confidence. One problem alone gives none.
    std::optional<Interval> interval;
    /// Those that the mean rests on. A run without a solution has no cost.
    std::size_t runs;
};

/// For each cell. A measure that none of its runs has is empty.
using Summary = std::vector<ByMeasure<Estimate>>;

/// Runs that share a problem are not independent, so the interval is over the problems' means.
Summary summarise(const Experiment& experiment, std::span<const Record> records);

/// What the means say of a claim.
struct Judgement {
    std::string says;
    std::string verdict;
    /// The figures behind the verdict.
    std::string evidence;
    /// Sentences on what those figures are.
    std::string basis;
};

std::vector<Judgement> judge_claims(const Experiment& experiment, const Summary& summary);

/// For people: three significant digits, or a whole number with commas.
std::string rounded(double number);

} // namespace discsp::experiment
