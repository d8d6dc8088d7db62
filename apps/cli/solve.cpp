#include "algorithms/solve.hpp"

#include "actors/actor_runtime.hpp"
#include "algorithms/simulator/simulator.hpp"
#include "apps/cli/answer_output.hpp"
#include "apps/cli/output.hpp"
#include "apps/cli/problem_files.hpp"
#include "apps/cli/search_flags.hpp"
#include "apps/cli/terminal.hpp"
#include "apps/cli/trace_file.hpp"

namespace discsp::cli {
namespace {

std::unique_ptr<Runtime> runtime_of(const Arguments& arguments) {
    const std::size_t threads = threads_of(arguments);
    const std::optional<Delay> delay = parse_delay(arguments.text("delay").value_or("cycle"));
    if (arguments.choice("runtime", {"actors", "sim"}) == "sim") {
        if (threads > 1) {
            warn("--threads is ignored: the simulator has one thread");
        }
        return std::make_unique<Simulator>(delay);
    }
    if (delay) {
        throw InputError("--delay needs --runtime sim");
    }
    return std::make_unique<ActorRuntime>(threads);
}

ExitCode run(const Arguments& arguments) {
    const Clock::time_point start = Clock::now();
    SolveOptions options = search_options(arguments, start);
    const std::unique_ptr<Runtime> runtime = runtime_of(arguments);
    const Problem problem = read_operands(arguments);

    options.limits.interrupted = catch_interrupts();
    std::optional<OutputFile> trace;
    if (const std::optional<std::string> path = arguments.text("trace")) {
        trace.emplace(*path, arguments.operands());
        options.on_message = [&](const SentMessage& message, const Roster& roster) {
            trace->write(trace_line(message, roster, problem));
        };
    }
    ProgressLine progress;
    options.on_progress = progress.listener();
    const Answer answer = solve(problem, options, *runtime);
    progress.erase();
    if (trace) {
        trace->commit();
    }
    return print_answer(problem, answer, seconds_since(start), arguments.has("json"));
}

} // namespace

Command solve_command() {
    return {"solve",
            "FILE...",
            "solve a problem; YAML files are merged, and - is standard input",
            joined({search_flags(),
                    {{"runtime", "actors|sim", "CAF actors (default), or the repeatable simulator"},
                     threads_flag,
                     {"delay", "MODEL", "simulator: cycle (default), fixed:N or uniform:A..B"},
                     {"trace", "FILE", "write every message as a line of JSON"},
                     colors_flag,
                     json_flag}}),
            "  discsp solve problems/examples/meetings.yaml\n"
            "  discsp solve queen5_5.col --colors 5 --timeout 10 --json\n"
            "  discsp solve formula.cnf --algorithm abt --set order=file\n"
            "  discsp solve formula.cnf --runtime sim --delay uniform:0..100 --seed 7\n",
            run};
}

} // namespace discsp::cli
