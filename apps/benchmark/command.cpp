#include "apps/benchmark/command.hpp"

#include "problems/formats/read.hpp"
#include "problems/support/text.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace discsp::benchmark {

Status status_named(const std::string& name) {
    for (const Status status :
         {Status::solved, Status::optimal, Status::feasible, Status::unsatisfiable}) {
        if (to_text(status) == name) {
            return status;
        }
    }
    return Status::unknown;
}

Words words_of(std::string_view text) {
    Words words;
    for (std::string_view word = take_word(text); !word.empty(); word = take_word(text)) {
        words.emplace_back(word);
    }
    return words;
}

Words joined(Words first, const Words& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

Words discsp_command(std::string_view flags, const Words& more) {
    const std::string program =
        std::filesystem::read_symlink("/proc/self/exe").replace_filename("discsp");
    return joined(joined({program}, words_of(flags)), more);
}

Finished run_to_end(const Words& command, std::initializer_list<int> good_codes) {
    Finished finished = Process(command).wait();
    if (std::ranges::count(good_codes, finished.code) == 0) {
        throw std::runtime_error(fmt::format("'{}' ended with code {}\n{}", fmt::join(command, " "),
                                             finished.code, trimmed(finished.err)));
    }
    return finished;
}

double number_after(std::string_view label, const Finished& finished, std::string_view who) {
    const std::size_t at = finished.out.rfind(label);
    if (at != std::string::npos) {
        std::string_view rest = std::string_view(finished.out).substr(at + label.size());
        std::string word(take_word(rest));
        std::erase(word, ',');
        if (const std::optional<double> number = parse_number<double>(word)) {
            return *number;
        }
    }
    throw std::runtime_error(
        fmt::format("{} printed no number after '{}'\n{}", who, label, trimmed(finished.err)));
}

ProblemFile::ProblemFile(std::string_view kind, std::size_t seed)
    : path_(folder_ / "problem.yaml") {
    run_to_end(discsp_command(fmt::format("generate {} --seed {} --out", kind, seed), {path_}));
}

ProblemFile::ProblemFile(const std::string& name, const std::string& text)
    : path_(folder_.write(name, text)) {}

Problem ProblemFile::read() const {
    return read_problem_files({&path_, 1}, {});
}

Reading ProblemFile::solve(std::string_view flags, const Words& more) const {
    constexpr int no_answer = 3;
    const Finished finished =
        run_to_end(discsp_command(fmt::format("solve --json {}", flags), joined(more, {path_})),
                   {0, no_answer});
    if (!finished.err.empty()) { // a warning, such as of a lost node, would spoil the figures
        throw std::runtime_error(fmt::format("discsp solve said: {}", trimmed(finished.err)));
    }
    const nlohmann::json result = nlohmann::json::parse(finished.out);
    const Status status = status_named(result.at("status"));
    const bool has_cost = status == Status::optimal || status == Status::feasible;
    return {.seconds = result.at("metrics").at("solve_seconds"),
            .whole_seconds = finished.seconds,
            .messages = result.at("metrics").at("messages"),
            .peak_bytes = static_cast<double>(finished.peak_bytes),
            .status = status,
            .cost = has_cost ? std::optional(result.at("cost").get<double>()) : std::nullopt};
}

} // namespace discsp::benchmark
