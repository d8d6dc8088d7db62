#include "algorithms/solve/solve.hpp"

#include "algorithms/protocols/catalogue.hpp"
#include "algorithms/solve/backend/verification.hpp"
#include "algorithms/solve/portfolio/portfolio.hpp"
#include "algorithms/solve/portfolio/stage_settings.hpp"
#include "algorithms/solve/propagation/propagate.hpp"
#include "problems/support/interruption.hpp"

#include <numeric>
#include <utility>

namespace discsp {
namespace {

Explanation explanation_of(const Core& core, const Problem& problem) {
    Explanation explanation{{}, core.labels.size(), core.is_minimal};
    for (const std::uint64_t label : core.labels) {
        if (label >= problem.constraints.size()) {
            throw std::out_of_range("an explanation names a constraint that the problem lacks");
        }
        explanation.constraints.push_back(id_at<ConstraintId>(label));
    }
    std::ranges::sort(explanation.constraints);
    return explanation;
}

/// There is no explanation if the hard constraints can hold, and only a bound was too tight.
void explain(const Problem& problem, const SolveOptions& options, Runtime& runtime,
             Answer& answer) {
    const Execution done = execute(
        problem, {}, run_options_for(find_algorithm("explain"), {}, options), {}, options, runtime);
    answer.metrics.append(done.metrics);
    if (done.outcome.findings.core) {
        answer.explanation = explanation_of(*done.outcome.findings.core, problem);
    } else if (done.outcome.ending != Ending::quiescent && problem.first_weighted() == nullptr) {
        Core all{Numbers(problem.constraints.size())};
        std::iota(all.labels.begin(), all.labels.end(), 0);
        answer.explanation = explanation_of(all, problem);
    }
}

/// Nothing for `auto`. Throws `InputError` if the options do not suit the problem.
std::optional<RunOptions> run_options_if_named(const ObjectiveScale& objective_scale,
                                               const SolveOptions& options) {
    if (options.algorithm == "auto") {
        automatic::check_settings(options.algorithm, options.settings);
        return std::nullopt;
    }
    return run_options_for(algorithm_for(options.algorithm, objective_scale), options.settings,
                           options);
}

/// Gives the weight of the best assignment.
Weight search_by(RunOptions run_options, const Problem& problem, const Weightings& weightings,
                 const ObjectiveScale& objective_scale, const SolveOptions& options,
                 Runtime& runtime, Answer& answer) {
    const Criterion criterion(objective_scale, run_options.settings, problem.upper_bound);
    run_options.limits = options.limits;
    run_options.on_progress = relay_progress(options, objective_scale);
    Execution done = execute(
        problem, weightings, run_options,
        [&](const Roster& /*roster*/, RunContext& context) { context.goal = criterion.goal; },
        options, runtime);
    const Metrics earlier = std::exchange(answer.metrics, done.metrics);
    answer.metrics.append(earlier);

    std::optional<Candidate> best =
        best_candidate(problem, weightings, objective_scale, options.limits, done);
    const Outcome& outcome = done.outcome;
    const std::optional<Score> score = best ? std::optional(best->score) : std::nullopt;
    const Weight weight = score ? score->weight : infinite;
    record(conclude(criterion, score, proven_by(outcome, run_options, criterion.goal, weight),
                    outcome.ending),
           std::move(best), answer);
    if (outcome.loss && answer.status == Status::unknown) {
        std::rethrow_exception(outcome.loss);
    }
    if (outcome.findings.core && !options.propagation) {
        answer.explanation = explanation_of(*outcome.findings.core, problem);
    }
    if (answer.solution && run_options.algorithm->shares_variables() &&
        !answer.is_limited_by_rounding) {
        IdVector<VariableId, AgentId> ids;
        for (const AgentId id : IdRange<AgentId>(problem.variables.size())) {
            ids.add(id);
        }
        answer.solution_set = solution_set_in(outcome.findings, *answer.solution, ids);
    }
    return weight;
}

bool is_proven(const Answer& answer) {
    return answer.status == Status::optimal || answer.status == Status::unsatisfiable;
}

/// Whether a search on a finer scale has more to say than the one before, which it may not if it
/// was stopped.
bool supersedes(const Answer& later, const Answer& earlier, const ObjectiveScale& objective_scale) {
    if (is_proven(later) || is_proven(earlier)) {
        return is_proven(later);
    }
    return !earlier.cost ||
           (later.cost && !(objective_scale.scale.is_negated ? *later.cost < *earlier.cost
                                                             : *earlier.cost < *later.cost));
}

/// Where rounding spoils a proof, the search is repeated on a finer scale for as long as there is
/// one.
void search(const Problem& problem, const std::optional<RunOptions>& run_options,
            SolveOptions options, Runtime& runtime, Answer& answer) {
    const Pricing pricing = [&] {
        // A small problem is priced however late it is, since that gives the answer a bound.
        const InterruptionScope scope([&, checks_to_skip = 16]() mutable {
            if (--checks_to_skip < 0) {
                options.limits.enforce();
            }
        });
        return Pricing(problem);
    }();
    const Answer blank = answer;
    for (std::optional objective_scale = pricing.objective_scale(options.relaxation);
         objective_scale;) {
        const Weightings weightings = !run_options || objective_scale->is_optimised
                                          ? pricing.weightings(*objective_scale)
                                          : Weightings();
        Answer found = blank;
        found.metrics = std::move(answer.metrics);
        const Weight weight = run_options ? search_by(*run_options, problem, weightings,
                                                      *objective_scale, options, runtime, found)
                                          : automatic::search(problem, weightings, *objective_scale,
                                                              options, runtime, found);
        const bool may_refine =
            found.gains_from_finer_scale && (found.ending <= Ending::gave_up || is_proven(found));
        if (supersedes(found, answer, *objective_scale)) {
            answer = std::move(found);
        } else {
            answer.metrics = std::move(found.metrics);
            answer.ending = is_proven(answer) ? answer.ending : found.ending;
        }
        options.limits.spend_cycles(answer.metrics.tally.longest_chain);
        objective_scale = may_refine ? pricing.refined(*objective_scale, weight) : std::nullopt;
    }
}

/// An optimiser that has nothing, as when it is stopped before its agents start, can still offer
/// every first value.
void offer_first_values(const Problem& problem, const SolveOptions& options, Answer& answer) {
    if (options.settings.contains("necessary")) {
        return;
    }
    const InterruptionScope scope([&] { options.limits.enforce_after_grace(); });
    Solution solution(problem.variables.size(), Value{0});
    if (Appraisal appraisal = appraise(problem, solution, options.relaxation); appraisal.cost) {
        answer.status = Status::feasible;
        answer.cost = appraisal.cost;
        answer.broken = std::move(appraisal.broken);
        answer.solution = std::move(solution);
    }
}

/// Runs `work`, and notes in `answer` any limit that cuts it short.
template <class Work>
void unless_stopped(Answer& answer, const Work& work) {
    try {
        work();
    } catch (const Stopped& stopped) {
        answer.ending = stopped.ending;
    }
}

} // namespace

Answer solve(const Problem& problem, const SolveOptions& options, Runtime& runtime) {
    if (options.relaxation != Relaxation::none && (options.explains || options.propagation)) {
        throw InputError(
            "--relax lets constraints break, so it cannot go with --explain or --propagate");
    }
    const ObjectiveScale unpriced =
        ObjectiveScale::of({.terms = problem.first_weighted() != nullptr ? 1U : 0U},
                           problem.objective, options.relaxation);
    const std::optional<RunOptions> run_options = run_options_if_named(unpriced, options);
    Answer answer;
    answer.algorithm = run_options ? run_options->algorithm->name : "none";
    answer.choice = run_options ? "" : "nothing, as the run ended before any search";
    answer.runtime = runtime.name();
    answer.seed = options.seed;
    answer.metrics.agents = problem.agents.size();

    std::optional<Problem> reduced;
    if (options.propagation) {
        const Propagated propagated = propagate(problem, *options.propagation, options, runtime);
        answer.metrics = propagated.metrics;
        answer.ending = propagated.ending;
        reduced = without(propagated.pruned, problem);
    }
    if (answer.ending == Ending::quiescent) {
        unless_stopped(answer, [&] {
            search(reduced ? *reduced : problem, run_options, options, runtime, answer);
        });
    } else if (answer.ending == Ending::unsatisfiable) {
        answer.status = Status::unsatisfiable;
    }
    if (answer.status == Status::unknown && unpriced.is_optimised) {
        unless_stopped(answer, [&] { offer_first_values(problem, options, answer); });
    }
    if (answer.status == Status::unsatisfiable && options.explains && !answer.explanation) {
        explain(problem, options, runtime, answer);
    }
    return answer;
}

} // namespace discsp
