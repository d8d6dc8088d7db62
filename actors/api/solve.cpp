#include "algorithms/solve.hpp"

#include "actors/actor_runtime.hpp"
#include "actors/api/contents.hpp"
#include "actors/nodes/node_runtime.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <cmath>

namespace discsp {
namespace {

Progress progress_of(const Tally& tally, double seconds) {
    return {tally.messages, tally.checks, tally.concurrent_checks, seconds};
}

std::unique_ptr<Runtime> runtime_for(caf::actor_system* host, const Problem& problem,
                                     const Options& options) {
    if (options.threads > OwnSystem::most_threads) {
        throw InputError(fmt::format("threads must be at most {}", OwnSystem::most_threads));
    }
    if (options.nodes.empty()) {
        return host != nullptr ? std::make_unique<ActorRuntime>(*host)
                               : std::make_unique<ActorRuntime>(options.threads);
    }
    for (const Constraint& constraint : problem.constraints) {
        if (constraint.relation->predicate() != nullptr) {
            throw InputError(
                fmt::format("constraint {} is a C++ callable, which cannot travel to a "
                            "node; state it as an expression",
                            in_quotes(constraint.name)));
        }
    }
    return std::make_unique<NodeRuntime>(
        options.nodes, Security{options.tls_folder, false},
        options.on_warning ? options.on_warning : [](const std::string& /*warning*/) {});
}

SolveOptions search_for(const Options& options) {
    const Clock::time_point start = Clock::now();
    SolveOptions search;
    search.algorithm = options.algorithm;
    search.settings = {options.settings.begin(), options.settings.end()};
    search.seed = options.seed;
    search.batching = options.batching;
    if (const std::optional<double> seconds = options.timeout_seconds) {
        if (std::isnan(*seconds) || *seconds < 0) {
            throw InputError("timeout_seconds must be a number from 0");
        }
        search.limits.set_timeout(start, *seconds);
    }
    if (options.on_progress) {
        search.on_progress = [&options, start](const Tally& tally) {
            options.on_progress(progress_of(tally, seconds_since(start)));
        };
    }
    return search;
}

Result result_of(const Problem& problem, const Answer& answer) {
    Result result;
    if (answer.solution) {
        result.status = Result::Status::solved;
        for (const VariableId id : problem.variables.ids()) {
            const Variable& variable = problem.variables[id];
            result.assignment[variable.name] = variable.domain->literal((*answer.solution)[id]);
        }
    } else if (answer.status == Status::unsatisfiable) {
        result.status = Result::Status::unsatisfiable;
    }
    result.algorithm = answer.algorithm;
    result.work = progress_of(answer.metrics.tally, answer.metrics.solve_seconds);
    return result;
}

} // namespace

Result solve_in(caf::actor_system* host, const Model& model, const Options& options) {
    const Problem& problem = model.contents().problem;
    try {
        SolveOptions search = search_for(options);
        const auto is_cancelled = std::make_shared<std::atomic<bool>>();
        const std::stop_callback on_cancel(options.cancel, [&] { *is_cancelled = true; });
        search.limits.interrupted = is_cancelled;
        return result_of(problem, solve(problem, search, *runtime_for(host, problem, options)));
    } catch (const std::exception& error) {
        Result failed;
        failed.status = Result::Status::error;
        failed.error = error.what();
        return failed;
    }
}

Result solve(const Model& model, const Options& options) {
    return solve_in(nullptr, model, options);
}

} // namespace discsp
