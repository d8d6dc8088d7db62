#include "apps/experiment/summary.hpp"

#include "problems/support/text.hpp"

#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace discsp::experiment {
namespace {

constexpr double upper_quantile = 0.975;

/// The runs of one cell on one problem.
struct Group {
    double sum = 0;
    double count = 0;
};

/// Student's. The residuals are of sums, so that a group with fewer runs weighs less.
Interval interval_of_mean(const std::map<std::uint64_t, Group>& groups, double mean, double runs) {
    double squares = 0;
    for (const auto& entry : groups) {
        squares += std::pow(entry.second.sum - mean * entry.second.count, 2);
    }
    const auto count = static_cast<double>(groups.size());
    const double margin = quantile(boost::math::students_t(count - 1), upper_quantile) *
                          std::sqrt(squares * count / (count - 1)) / runs;
    return {mean - margin, mean + margin};
}

/// Wilson's, which stays within 0 to 100 and has a width even at either end.
Interval interval_of_percentage(double percentage, double count) {
    const double share = percentage / 100;
    const double weight = std::pow(quantile(boost::math::normal(), upper_quantile), 2) / count;
    const double centre = share + weight / 2;
    const double margin = std::sqrt(weight * share * (1 - share) + weight * weight / 4);
    return {std::clamp(100 * (centre - margin) / (1 + weight), 0.0, percentage),
            std::clamp(100 * (centre + margin) / (1 + weight), percentage, 100.0)};
}

std::optional<Estimate> estimate(const Experiment& experiment, std::span<const Record> records,
                                 std::size_t cell, std::size_t measure) {
    std::map<std::uint64_t, Group> groups;
    Group all;
    const std::size_t seeds = experiment.seeds.size();
    for (std::size_t run = cell * seeds; run < (cell + 1) * seeds; ++run) {
        if (const std::optional<double> value = records[run].values.at(measure)) {
            for (Group* const group : {&all, &groups[experiment.problem_seed_of(run)]}) {
                group->sum += *value;
                ++group->count;
            }
        }
    }
    if (groups.empty()) {
        return std::nullopt;
    }
    Estimate result{all.sum / all.count, std::nullopt, static_cast<std::size_t>(all.count)};
    if (groups.size() > 1) {
        result.interval =
            measure == answered
                ? interval_of_percentage(result.mean, static_cast<double>(groups.size()))
                : interval_of_mean(groups, result.mean, all.count);
    }
    return result;
}

/// The levels that one side of the claim's ratios has and the other lacks, as "algorithm abt".
std::string side_of_ratio(const Experiment& experiment, const Claim& claim, bool is_divisor) {
    std::vector<std::string> factors;
    for (const std::string& factor : experiment.factors) {
        std::vector<std::string> levels;
        for (const Claim::Point& point : claim.points) {
            const std::string own = experiment.cells[point.cell].level(factor);
            const std::string other = experiment.cells[point.over.value()].level(factor);
            const std::string& level = is_divisor ? other : own;
            if (own != other && std::ranges::count(levels, level) == 0) {
                levels.push_back(level);
            }
        }
        if (!levels.empty()) {
            factors.push_back(fmt::format("{} {}", factor, fmt::join(levels, " or ")));
        }
    }
    return factors.empty() ? "the same runs" : fmt::format("{}", fmt::join(factors, " and "));
}

std::size_t fewest_runs(const Claim& claim, const Summary& summary) {
    std::size_t fewest = std::numeric_limits<std::size_t>::max();
    for (const Claim::Point& point : claim.points) {
        for (const std::size_t cell : {point.cell, point.over.value_or(point.cell)}) {
            const std::optional<Estimate>& mean = summary[cell].at(claim.measure);
            fewest = std::min(fewest, mean ? mean->runs : 0);
        }
    }
    return fewest;
}

std::string basis_of(const Claim& claim, const Experiment& experiment, const Summary& summary) {
    std::string text = fmt::format("The mean of {}", measures.at(claim.measure).key);
    if (claim.points.front().over) {
        text += fmt::format(" with {}, divided by that with {}",
                            side_of_ratio(experiment, claim, false),
                            side_of_ratio(experiment, claim, true));
    }
    text += fmt::format(", at {}.", counted(claim.points.size(), "point"));
    if (const std::size_t fewest = fewest_runs(claim, summary); fewest < experiment.seeds.size()) {
        text += fmt::format(" Runs without a solution are left out, so a mean rests on as few as "
                            "{} of {}.",
                            with_commas(fewest), counted(experiment.seeds.size(), "run"));
    }
    return text;
}

Judgement judge(const Claim& claim, const Experiment& experiment, const Summary& summary) {
    const std::string basis = basis_of(claim, experiment, summary);
    std::vector<double> figures;
    for (const Claim::Point& point : claim.points) {
        const std::optional<Estimate>& own = summary[point.cell].at(claim.measure);
        const std::optional<Estimate> other =
            point.over ? summary[*point.over].at(claim.measure) : Estimate{1, std::nullopt, 0};
        if (!own || !other || other->mean == 0) {
            return {claim.says, "cannot be judged", "a mean is missing, or a divisor is 0", basis};
        }
        figures.push_back(own->mean / other->mean);
    }
    const auto held = static_cast<std::size_t>(std::ranges::count_if(figures, [&](double figure) {
        return claim.at_least <= figure && figure <= claim.at_most;
    }));
    const std::string least = rounded(std::ranges::min(figures));
    const std::string most = rounded(std::ranges::max(figures));
    std::string verdict = held == 0 ? "does not hold" : "holds";
    if (held > 0 && held < figures.size()) {
        verdict += fmt::format(" at {} of {} points", held, figures.size());
    }
    return {claim.says, verdict,
            fmt::format("{}{}: {}", claim.points.front().over ? "ratio of " : "",
                        measures.at(claim.measure).key,
                        least == most ? least : least + " to " + most),
            basis};
}

} // namespace

Summary summarise(const Experiment& experiment, std::span<const Record> records) {
    Summary summary(experiment.cells.size());
    for (std::size_t cell = 0; cell < summary.size(); ++cell) {
        for (std::size_t measure = 0; measure < measures.size(); ++measure) {
            summary[cell].at(measure) = estimate(experiment, records, cell, measure);
        }
    }
    return summary;
}

std::vector<Judgement> judge_claims(const Experiment& experiment, const Summary& summary) {
    std::vector<Judgement> judgements;
    judgements.reserve(experiment.claims.size());
    for (const Claim& claim : experiment.claims) {
        judgements.push_back(judge(claim, experiment, summary));
    }
    return judgements;
}

std::string rounded(double number) {
    const double size = std::round(std::abs(number));
    if (size < 100 || size > 1e18) {
        return fmt::format("{:.3g}", number);
    }
    return fmt::format("{}{}", number < 0 ? "-" : "",
                       fmt::group_digits(static_cast<std::uint64_t>(size)));
}

} // namespace discsp::experiment
