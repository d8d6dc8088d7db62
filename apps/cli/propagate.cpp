#include "algorithms/solve/local/propagate.hpp"

#include "apps/cli/answer_output.hpp"
#include "apps/cli/json.hpp"
#include "apps/cli/output.hpp"
#include "apps/cli/problem_files.hpp"
#include "apps/cli/runtime_flags.hpp"
#include "apps/cli/search_flags.hpp"
#include "apps/cli/terminal.hpp"
#include "apps/cli/watchdog.hpp"
#include "problems/support/text.hpp"

#include <fmt/format.h>

namespace discsp::cli {
namespace {

std::string_view status_of(Ending ending) {
    if (ending == Ending::quiescent) {
        return "consistent";
    }
    return ending == Ending::unsatisfiable ? "unsatisfiable" : "unknown";
}

std::string as_json(const Problem& problem, const Propagated& propagated, double wall_seconds) {
    Json domains = Json::object();
    for (const VariableId id : problem.variables.ids()) {
        Json values = Json::array();
        for (const Literal& value : propagated.remaining(problem, id)) {
            values.push_back(json_of(value));
        }
        append(domains, problem.variables[id].name, std::move(values));
    }
    return json_line({{"status", status_of(propagated.ending)},
                      {"domains", std::move(domains)},
                      {"metrics", metrics_json(propagated.metrics, wall_seconds)}});
}

std::string as_text(const Problem& problem, const Propagated& propagated) {
    if (propagated.ending == Ending::unsatisfiable) {
        return "unsatisfiable: a variable has no value left\n";
    }
    std::size_t removed = 0;
    std::vector<std::vector<std::string>> rows;
    for (const VariableId id : problem.variables.ids()) {
        std::vector<std::string> words;
        for (const Literal& value : propagated.remaining(problem, id)) {
            words.push_back(to_text(value));
        }
        rows.push_back({problem.variables[id].name, fmt::to_string(fmt::join(words, ", "))});
        removed += propagated.pruned[id].size();
    }
    return fmt::format("{}: {} removed\n{}", status_of(propagated.ending),
                       counted(removed, "value"), columns(rows, "  "));
}

ExitCode run_propagate(const Arguments& arguments) {
    const Clock::time_point start = Clock::now();
    SolveOptions options = search_options(arguments, start);
    const std::size_t k = arguments.whole("k", 1).value_or(2);
    const std::unique_ptr<Runtime> runtime = runtime_of(arguments);
    const auto text_of = [&](const Problem& problem, const Propagated& propagated) {
        return arguments.has("json") ? as_json(problem, propagated, seconds_since(start))
                                     : as_text(problem, propagated);
    };
    options.limits.interrupted = catch_interrupts();
    Watchdog watchdog(options.limits, [&](Ending ending) { print(text_of({}, {ending, {}, {}})); });
    const Problem problem = read_operands(arguments);
    const Propagated propagated = propagate(problem, k, options, *runtime);
    const std::string text = text_of(problem, propagated); // large domains take long to list
    watchdog.release();
    print(text);
    return status_of(propagated.ending) == "unknown" ? no_answer : success;
}

} // namespace

Command propagate_command() {
    return {
        "propagate",
        "FILE...",
        "remove values that are in no solution, without search",
        joined({{{"k", "K", "2 for arc consistency (default); more derives nogoods shorter than K"},
                 {"timeout", "SECONDS", "stop after this long with what is removed so far"},
                 json_flag},
                runtime_flags(),
                reading_flags()}),
        "  discsp propagate problems/examples/meetings.yaml\n"
        "  discsp propagate problems/examples/pigeons.yaml --k 3 --json\n",
        run_propagate};
}

} // namespace discsp::cli
