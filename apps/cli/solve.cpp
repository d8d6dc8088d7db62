#include "algorithms/solve/solve.hpp"

#include "apps/cli/answer_output.hpp"
#include "apps/cli/output.hpp"
#include "apps/cli/problem_files.hpp"
#include "apps/cli/run_files.hpp"
#include "apps/cli/runtime_flags.hpp"
#include "apps/cli/search_flags.hpp"
#include "apps/cli/terminal.hpp"
#include "apps/cli/watchdog.hpp"

namespace discsp::cli {
namespace {

/// A full disk must not cost the answer to a long search.
bool save(RunFiles& files, const SolveOptions& options, const Answer& answer) {
    try {
        files.commit(options, answer);
        return true;
    } catch (const std::runtime_error& error) {
        log(std::string("error: ") + error.what());
        return false;
    }
}

ExitCode run_solve(const Arguments& arguments) {
    const Clock::time_point start = Clock::now();
    SolveOptions options = search_options(arguments, start);
    const std::unique_ptr<Runtime> runtime = runtime_of(arguments);
    options.limits.interrupted = catch_interrupts();
    const auto give_up = [&](Ending ending) {
        print_no_answer(runtime->name(), options.seed, ending, seconds_since(start),
                        arguments.has("json"));
    };
    Watchdog watchdog(options.limits, give_up);
    const Problem problem = read_operands(arguments);
    if (*options.limits.interrupted) { // it may have ended a program that was writing the problem
        watchdog.release();
        give_up(Ending::interrupted);
        return no_answer;
    }

    RunFiles files(arguments, problem);
    ProgressLine progress;
    options.on_progress = [&, show = progress.listener()](const Standing& standing) {
        if (standing.bound || options.explains || options.relaxation != Relaxation::none) {
            watchdog.release(); // now there may be an answer to lose
        }
        if (show) {
            show(standing);
        }
    };
    files.listen(options);
    if (options.on_message && (problem.first_weighted() != nullptr || arguments.has("relax"))) {
        watchdog.release(); // a stalled trace would hold up the first word of progress
    }
    const Answer answer = solve(problem, options, *runtime);
    watchdog.release();
    progress.erase();
    const bool is_saved = save(files, options, answer);
    const ExitCode code =
        print_answer(problem, answer, seconds_since(start), arguments.has("json"));
    return is_saved ? code : failure;
}

} // namespace

Command solve_command() {
    return {"solve",
            "FILE...",
            "solve a problem; YAML files are merged, and - is standard input",
            joined({search_flags(),
                    {{"trace", "FILE", "write every message as a line of JSON"},
                     {"report", "FILE", "write a web page about the run; with --trace, a replay"},
                     json_flag},
                    runtime_flags(),
                    reading_flags()}),
            "  discsp solve problems/examples/meetings.yaml\n"
            "  discsp solve problems/examples/pigeons.yaml --explain\n"
            "  discsp solve problems/examples/map.yaml --report run.html --trace run.jsonl\n"
            "  discsp solve queen5_5.col --colors 5 --timeout 10 --json\n"
            "  discsp solve formula.cnf --algorithm abt --set order=file\n"
            "  discsp solve formula.cnf --nodes east:7001,west:7001 --tls keys/client\n"
            "  discsp solve formula.cnf --runtime sim --delay uniform:0..100 --seed 7\n",
            run_solve};
}

} // namespace discsp::cli
