#pragma once

#include "algorithms/solve/objective/criterion.hpp"

#include <functional>
#include <optional>
#include <valarray>
#include <vector>

namespace discsp::benchmark {

/// What one run of a workload gave. A trial leaves out what it cannot know.
struct Reading {
    /// The work itself, as whoever did it reports it.
    double seconds = 0;
    /// From the start of its process to the end.
    double whole_seconds = 0;
    double messages = 0;
    /// Resident memory at its most, and just before the work.
    double peak_bytes = 0;
    double bytes_before = 0;
    Status status = Status::unknown;
    std::optional<double> cost = std::nullopt;
};

/// One figure from each repeat. Arithmetic pairs the figures of the same repeat.
using Sample = std::valarray<double>;

double median(Sample sample);

inline bool has_lower_median(const Sample& one, const Sample& other) {
    return median(one) < median(other);
}

/// The readings of one trial, one from each repeat.
struct Series {
    std::vector<Reading> readings;

    [[nodiscard]] Sample of(double Reading::*figure) const;
    [[nodiscard]] Sample seconds() const { return of(&Reading::seconds); }
    [[nodiscard]] Sample whole_seconds() const { return of(&Reading::whole_seconds); }
    [[nodiscard]] Sample messages() const { return of(&Reading::messages); }

    /// Throws unless every run had this status and cost, since a wrong answer has no speed.
    void expect(std::string_view who, Status status, std::optional<double> cost = {}) const;
};

using Trial = std::function<Reading()>;

/// Runs all trials in each repeat, forwards and backwards in turn, so that a change in the
/// machine's speed falls on all alike.
std::vector<Series> interleave(std::size_t repeats, const std::vector<Trial>& trials);

/// The same, with a trial for each of `cases`.
template <class Cases, class Measure>
std::vector<Series> interleave(std::size_t repeats, const Cases& cases, const Measure& measure) {
    std::vector<Trial> trials;
    trials.reserve(cases.size());
    for (const auto& each : cases) {
        trials.emplace_back([&] { return measure(each); });
    }
    return interleave(repeats, trials);
}

/// "solved", or "optimal 27".
std::string answer_text(Status status, std::optional<double> cost);

} // namespace discsp::benchmark
