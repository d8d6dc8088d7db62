#include "algorithms/solve.hpp"

#include "algorithms/auto/campaign.hpp"
#include "algorithms/auto/stage_settings.hpp"
#include "algorithms/catalogue.hpp"
#include "algorithms/judge.hpp"
#include "algorithms/propagate.hpp"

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
    const Execution done = execute(problem, {}, rules_for(find_algorithm("explain"), {}, options),
                                   {}, options, runtime);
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
std::optional<Rules> rules_if_named(const Tariff& tariff, const SolveOptions& options) {
    if (options.algorithm == "auto") {
        automatic::check_settings(options.algorithm, options.settings);
        return std::nullopt;
    }
    return rules_for(algorithm_for(options.algorithm, tariff), options.settings, options);
}

void search(const Problem& problem, Rules rules, const SolveOptions& options, Runtime& runtime,
            Answer& answer) {
    std::optional<Pricing> pricing;
    try {
        pricing.emplace(problem, [&] { options.limits.enforce(); });
    } catch (const Stopped& stopped) {
        answer.ending = stopped.ending;
        return;
    }
    const Tariff tariff = Tariff::of(pricing->spread(), problem.objective, options.relaxation);
    const Goal goal = goal_for(rules, tariff, problem.upper_bound);
    rules.on_progress = relay_progress(options, tariff);
    const Execution done = execute(
        problem, tariff.is_optimised ? pricing->stakes(tariff) : Stakes(), rules,
        [&](const Roster& /*roster*/, Commons& commons) { commons.goal = goal; }, options, runtime);
    const Metrics earlier = std::exchange(answer.metrics, done.metrics);
    answer.metrics.append(earlier);
    answer.ending = done.outcome.ending;
    judge(problem, done, rules, tariff, goal, answer);
    if (done.outcome.findings.core && !options.propagation) {
        answer.explanation = explanation_of(*done.outcome.findings.core, problem);
    }
}

/// An optimiser that has nothing, as when it is stopped before its agents start, can still offer
/// every first value.
void offer_first_values(const Problem& problem, const SolveOptions& options, Answer& answer) {
    if (options.settings.contains("necessary")) {
        return;
    }
    Solution solution(problem.variables.size(), Value{0});
    if (Appraisal appraisal = appraise(problem, solution, options.relaxation); appraisal.cost) {
        answer.status = Status::feasible;
        answer.cost = appraisal.cost;
        answer.broken = std::move(appraisal.broken);
        answer.solution = std::move(solution);
    }
}

} // namespace

Answer solve(const Problem& problem, const SolveOptions& options, Runtime& runtime) {
    if (options.relaxation != Relaxation::none && (options.explains || options.propagation)) {
        throw InputError(
            "--relax lets constraints break, so it cannot go with --explain or --propagate");
    }
    const Tariff unpriced =
        Tariff::of({problem.first_weighted() != nullptr}, problem.objective, options.relaxation);
    const std::optional<Rules> rules = rules_if_named(unpriced, options);
    Answer answer;
    answer.algorithm = rules ? rules->algorithm->name : "none";
    answer.choice = rules ? "" : "nothing, as the run ended before any search";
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
    if (answer.ending == Ending::quiescent && rules) {
        search(reduced ? *reduced : problem, *rules, options, runtime, answer);
    } else if (answer.ending == Ending::quiescent) {
        automatic::search(reduced ? *reduced : problem, options, runtime, answer);
    } else if (answer.ending == Ending::unsatisfiable) {
        answer.status = Status::unsatisfiable;
    }
    if (answer.status == Status::unknown && unpriced.is_optimised) {
        offer_first_values(problem, options, answer);
    }
    if (answer.status == Status::unsatisfiable && options.explains && !answer.explanation) {
        explain(problem, options, runtime, answer);
    }
    return answer;
}

} // namespace discsp
