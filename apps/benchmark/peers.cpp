#include "apps/benchmark/command.hpp"
#include "apps/benchmark/foreign_formats.hpp"
#include "apps/benchmark/markdown.hpp"
#include "apps/benchmark/sections.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace discsp::benchmark {
namespace {

struct Contest {
    std::string algorithm;
    std::string kind;
    /// For a search that would not end by itself.
    std::size_t rounds = 0;
    std::size_t cycles_in_a_round = 1;

    [[nodiscard]] std::string our_flags() const {
        return "--algorithm " + algorithm +
               (rounds == 0 ? ""
                            : fmt::format(" --set patience=unlimited --max-cycles {}",
                                          rounds * cycles_in_a_round));
    }
};

struct Peer {
    std::string name;
    Words command;
    std::string file_name;
    std::function<std::string(const Problem&)> write;
    /// Gives its times and its cost, as `feasible`: neither says whether it has a proof.
    Reading (*run)(const Words& command, const Contest& contest, const std::string& path);
    std::vector<Contest> contests;
};

Reading run_pydcop(const Words& command, const Contest& contest, const std::string& path) {
    Words words = joined(command, {"--timeout", "120", "solve", path, "--algo", contest.algorithm});
    if (contest.rounds != 0) {
        words = joined(words, {"--algo_params", fmt::format("stop_cycle:{}", contest.rounds)});
    }
    if (contest.algorithm == "dsa") {
        words = joined(words, {"--algo_params", "probability:0.5"}); // as in ours and FRODO's
    }
    const Finished finished = run_to_end(words);
    const nlohmann::json result = nlohmann::json::parse(finished.out, nullptr, false);
    if (!result.is_object() || result.value("status", "") != "FINISHED" ||
        result.value("violation", nlohmann::json()) != 0) {
        throw std::runtime_error(fmt::format("pyDCOP's {} did not finish with a solution\n{}",
                                             contest.algorithm, finished.err));
    }
    return {.seconds = result.at("time"),
            .whole_seconds = finished.seconds,
            .status = Status::feasible,
            .cost = result.at("cost").get<double>()};
}

Reading run_frodo(const Words& command, const Contest& contest, const std::string& path) {
    const Finished finished =
        run_to_end(joined(command, {contest.algorithm, std::to_string(contest.rounds), path}));
    if (finished.out.find("simulated time") != std::string::npos) {
        throw std::runtime_error("FRODO reported simulated time; switch its measureTime off");
    }
    return {.seconds = number_after("finished in", finished, "FRODO") / 1e3,
            .whole_seconds = finished.seconds,
            .status = Status::feasible,
            .cost = number_after("reported solution:", finished, "FRODO")};
}

std::string costs_of(const Series& series) {
    Sample costs(series.readings.size());
    std::ranges::transform(series.readings, begin(costs),
                           [](const Reading& each) { return each.cost.value_or(0); });
    return fmt::to_string(median(costs));
}

void hold_contest(const Options& options, const Peer& peer, const Contest& contest) {
    const ProblemFile file(peer.file_name, peer.write(ProblemFile(contest.kind).read()));
    const std::vector<Series> both =
        interleave(options.repeats, {[&] { return file.solve(contest.our_flags()); },
                                     [&] { return peer.run(peer.command, contest, file.path()); }});
    const Series& ours = both[0];
    const Series& theirs = both[1];
    if (contest.rounds == 0) {
        const std::optional<double> optimum = ours.readings[0].cost;
        ours.expect("discsp", optimum ? Status::optimal : Status::solved, optimum);
        theirs.expect(peer.name + "'s " + contest.algorithm, Status::feasible, optimum.value_or(0));
    } else if (ours.readings[0].status != Status::feasible) {
        throw std::runtime_error("our " + contest.algorithm + " did not run all its rounds");
    }
    const auto pair = [](const Sample& first, const Sample& second) {
        return figure(median(first)) + " / " + figure(median(second));
    };
    print_row({as_code(contest.algorithm) +
                   (contest.rounds == 0 ? "" : fmt::format(", {} rounds", contest.rounds)),
               as_code(contest.kind), costs_of(theirs) + " / " + costs_of(ours),
               pair(theirs.seconds(), ours.seconds()), spread(theirs.seconds() / ours.seconds()),
               pair(theirs.whole_seconds(), ours.whole_seconds()),
               spread(theirs.whole_seconds() / ours.whole_seconds())});
}

std::string dense_problem(const Options& options, int variables, int values) {
    return fmt::format(
        "random --variables {} --values {} --density 0.6 --tightness 0.6 --penalty 9",
        options.sized(variables, 6), options.sized(values, 2));
}

std::string sparse_problem(const Options& options, int vertices) {
    vertices = options.sized(vertices, 10);
    return fmt::format("colouring --vertices {} --edges {} --penalty 9", vertices, 3 * vertices);
}

/// Its `syncbb` is left out, since it can end with a cost that is not the optimum.
Peer pydcop_peer(const Options& options) {
    return {"pyDCOP",
            options.pydcop,
            "problem.yaml",
            for_pydcop,
            run_pydcop,
            {{"dpop", dense_problem(options, 10, 5)},
             {"dsa", sparse_problem(options, 100), 50},
             {"mgm", sparse_problem(options, 100), 50, 2},
             {"dba", options.sized("random --variables 70 --values 5 --density 0.07",
                                   "random --variables 5")}}};
}

Peer frodo_peer(const Options& options) {
    return {"FRODO",
            options.frodo,
            "problem.xml",
            for_frodo,
            run_frodo,
            {{"dpop", dense_problem(options, 14, 6)},
             {"syncbb", dense_problem(options, 14, 6)},
             {"afb", dense_problem(options, 12, 6)},
             {"adopt", dense_problem(options, 10, 5)},
             {"dsa", sparse_problem(options, 200), 200},
             {"mgm", sparse_problem(options, 200), 200, 2}}};
}

} // namespace

void peers(const Options& options) {
    for (const Peer& peer : {pydcop_peer(options), frodo_peer(options)}) {
        if (peer.command.empty()) {
            print_paragraph(fmt::format("{} is skipped: its command was not given.", peer.name));
            continue;
        }
        print_head(fmt::format("{0} and `discsp solve` on the same file. A pair is {0}'s figure "
                               "and then ours. Solving is the time that each reports.",
                               peer.name),
                   {"Algorithm", "Problem", "Cost", "Seconds solving", "Times faster",
                    "Seconds, whole process", "Times faster"});
        for (const Contest& contest : peer.contests) {
            hold_contest(options, peer, contest);
        }
    }
}

} // namespace discsp::benchmark
