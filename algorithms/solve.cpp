#include "algorithms/solve.hpp"

#include "algorithms/auto/campaign.hpp"
#include "algorithms/auto/stage_settings.hpp"
#include "algorithms/catalogue.hpp"
#include "algorithms/forum/convene.hpp"
#include "algorithms/judge.hpp"
#include "algorithms/parts/local_solutions.hpp"
#include "algorithms/propagate.hpp"
#include "algorithms/run/plan.hpp"
#include "problems/support/sorted.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <array>
#include <numeric>
#include <utility>

namespace discsp {
namespace {

/// The broker's part before a run: it orders and briefs the agents, and hands each its part.
Run prepare(const Network& network, Rules rules, Roster& roster) {
    const std::size_t count = network.agents.size();
    IdVector<AgentId, AgentId> owners(count);
    std::ranges::transform(network.agents, owners.begin(), &VirtualAgent::owner);
    const auto [ranks, briefings, commons] =
        make_plan(rules, owners, [&] { return SharingGraph(network); });
    rules.commons = std::make_shared<const Commons>(commons);
    RelationCompiler compiler([&] { return rules.limits.reached().has_value(); });
    IdVector<AgentId, LocalProblem> locals =
        distribute(network, ranks, compiler, [&] { rules.limits.enforce(); });
    Run run{std::move(rules), IdVector<AgentId, AgentSetup>(count)};
    roster.resize(count);
    for (const AgentId agent : network.agents.ids()) {
        run.agents[ranks[agent]] = {std::move(locals[agent]), briefings[agent]};
        roster[ranks[agent]] = network.agents[agent];
        if (const auto& compound = network.agents[agent].compound) {
            run.agents[ranks[agent]].briefing.checks_made = compound->checks;
        }
    }
    return run;
}

std::size_t actors_in(const Roster& roster, const Algorithm& algorithm) {
    if (algorithm.procedure != nullptr) {
        return roster.size() - static_cast<std::size_t>(std::ranges::count(
                                   roster, VirtualAgent::Role::variable, &VirtualAgent::role));
    }
    if (!algorithm.has_teams) {
        return roster.size();
    }
    std::vector<AgentId> owners(roster.size());
    std::ranges::transform(roster, owners.begin(), &VirtualAgent::owner);
    sort_and_drop_repeats(owners);
    return owners.size();
}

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
std::optional<Rules> rules_if_named(const Problem& problem, const SolveOptions& options) {
    const Tariff tariff =
        Tariff::of({problem.first_weighted() != nullptr}, problem.objective, options.relaxation);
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

} // namespace

std::string_view to_text(Ending ending) {
    constexpr std::array names{"quiescent", "gave-up",     "max-cycles",   "lost-nodes",
                               "timeout",   "interrupted", "unsatisfiable"};
    return names.at(static_cast<std::size_t>(ending));
}

std::vector<Literal> listed(const ValueSet& values, const Domain& domain) {
    constexpr std::size_t most = 10'000;
    std::vector<Literal> literals;
    for (RangeSet::Number value = values.min();
         value != RangeSet::endless && literals.size() < most;
         value = values.first_from(value + 1)) {
        literals.push_back(domain.literal(id_at<Value>(value)));
    }
    return literals;
}

void Metrics::append(Metrics other) {
    other.tally.bound = 0; // the other run had another aim
    other.tally.best = infinite;
    tally.append(other.tally);
    solve_seconds += other.solve_seconds;
    traffic.add(std::move(other.traffic));
    if (cycles && simulated_time) {
        *cycles += other.cycles.value_or(0);
        *simulated_time += other.simulated_time.value_or(0);
    }
}

Rules rules_for(const Algorithm& algorithm, const Settings::Values& settings,
                const SolveOptions& options) {
    return {&algorithm,
            algorithm.settings_from(settings),
            options.seed,
            options.batching,
            options.turn_budget,
            options.limits,
            false,
            nullptr,
            relay_progress(options, {}),
            nullptr,
            options.is_reported};
}

std::function<void(const Tally&)> relay_progress(const SolveOptions& options,
                                                 const Tariff& tariff) {
    if (!options.on_progress) {
        return nullptr;
    }
    return [listener = options.on_progress, tariff](const Tally& tally) {
        listener({tally,
                  tariff.is_optimised && tally.best < infinite
                      ? std::optional(tariff.cost_of(tally.best))
                      : std::nullopt,
                  bound_for(tally, tariff, std::nullopt)});
    };
}

Execution execute(const Problem& problem, const Stakes& stakes, Rules rules,
                  const std::function<void(const Roster&, Commons&)>& complete,
                  const SolveOptions& options, Runtime& runtime) {
    const Algorithm& algorithm = *rules.algorithm;
    Execution done;
    Roster& roster = done.roster;
    Outcome& outcome = done.outcome;
    if (options.on_message) {
        rules.on_message = [&](const SentMessage& sent) { options.on_message(sent, roster); };
    }

    const Clock::time_point start = Clock::now();
    Network network;
    try {
        network = reformulate(
            problem, [&] { options.limits.enforce(); }, stakes,
            algorithm.procedure != nullptr ? Sharing::directly : Sharing::by_copies);
        if (lists_local_solutions(rules.settings)) {
            network = with_local_solutions(network, problem, options.limits);
        }
        Run run = algorithm.procedure != nullptr
                      ? prepare_forum(problem, network, std::move(rules), roster)
                      : prepare(network, std::move(rules), roster);
        if (complete) {
            auto commons = std::make_shared<Commons>(*run.rules.commons);
            complete(roster, *commons);
            run.rules.commons = std::move(commons);
        }
        outcome = runtime.run(std::move(run));
    } catch (const Stopped& stopped) {
        outcome.ending = stopped.ending;
    } catch (const ConstraintFault& fault) {
        throw fault.in_terms_of(problem, network);
    }
    done.metrics = {problem.agents.size(), actors_in(roster, algorithm), outcome.tally,
                    outcome.cycles,        outcome.simulated_time,       seconds_since(start)};
    if (options.is_reported) {
        Traffic& traffic = done.metrics.traffic = std::move(outcome.traffic);
        traffic.regroup([&](AgentId actor) {
            return roster[actor].role == VirtualAgent::Role::system_agent ? Traffic::broker
                                                                          : roster[actor].owner;
        });
        traffic.stages.push_back(
            {algorithm.name, start, done.metrics.solve_seconds, outcome.tally.messages});
    }
    return done;
}

Answer solve(const Problem& problem, const SolveOptions& options, Runtime& runtime) {
    if (options.relaxation != Relaxation::none && (options.explains || options.propagation)) {
        throw InputError(
            "--relax lets constraints break, so it cannot go with --explain or --propagate");
    }
    const std::optional<Rules> rules = rules_if_named(problem, options);
    Answer answer;
    answer.algorithm = rules ? rules->algorithm->name : automatic::repertoire.front();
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
    if (answer.status == Status::unsatisfiable && options.explains && !answer.explanation) {
        explain(problem, options, runtime, answer);
    }
    return answer;
}

} // namespace discsp
