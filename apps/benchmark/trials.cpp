#include "apps/benchmark/trials.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace discsp::benchmark {

double median(Sample sample) {
    std::sort(begin(sample), end(sample));
    return (sample[(sample.size() - 1) / 2] + sample[sample.size() / 2]) / 2;
}

Sample Series::of(double Reading::*figure) const {
    Sample sample(readings.size());
    std::ranges::transform(readings, begin(sample), figure);
    return sample;
}

void Series::expect(std::string_view who, Status status, std::optional<double> cost) const {
    for (const Reading& each : readings) {
        if (each.status != status || each.cost != cost) {
            throw std::runtime_error(fmt::format("{} answered '{}', and '{}' was expected", who,
                                                 answer_text(each.status, each.cost),
                                                 answer_text(status, cost)));
        }
    }
}

std::vector<Series> interleave(std::size_t repeats, const std::vector<Trial>& trials) {
    std::vector<Series> all(trials.size());
    for (std::size_t repeat = 0; repeat < repeats; ++repeat) {
        for (std::size_t step = 0; step < trials.size(); ++step) {
            const std::size_t at = repeat % 2 == 0 ? step : trials.size() - 1 - step;
            all[at].readings.push_back(trials[at]());
        }
    }
    return all;
}

std::string answer_text(Status status, std::optional<double> cost) {
    return cost ? fmt::format("{} {}", to_text(status), *cost) : std::string(to_text(status));
}

} // namespace discsp::benchmark
