#include "algorithms/solve/backend/execute.hpp"

#include "algorithms/runtime/replica_plan.hpp"
#include "algorithms/engine/local_solutions.hpp"
#include "algorithms/runtime/plan.hpp"
#include "problems/support/interruption.hpp"
#include "problems/support/sorted.hpp"

#include <algorithm>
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
    RelationCompiler compiler;
    IdVector<AgentId, LocalProblem> locals = distribute(network, ranks, compiler);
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

} // namespace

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
        const auto cost_of = [&](Weight weight) {
            return tariff.is_optimised && weight < infinite ? std::optional(tariff.cost_of(weight))
                                                            : std::nullopt;
        };
        listener({tally, cost_of(tally.best), cost_of(std::min(tally.bound, tally.best))});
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
    const Sharing sharing = algorithm.procedure != nullptr ? Sharing::directly : Sharing::by_copies;
    const bool has_compounds = lists_local_solutions(rules.settings);
    Network network;
    try {
        const InterruptionScope scope([&] { options.limits.enforce(); });
        options.limits.enforce();
        network = reformulate(problem, stakes, sharing);
        if (has_compounds) {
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
        if (!has_compounds) { // only a fault needs it now, and it is quick to make again
            network = Network();
        }
        outcome = runtime.run(std::move(run));
    } catch (const Stopped& stopped) {
        outcome.ending = stopped.ending;
    } catch (const ConstraintFault& fault) {
        if (network.agents.empty()) {
            network = reformulate(problem, stakes, sharing);
        }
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
        if (!traffic.by_agent.empty() || outcome.tally.messages > 0) { // else no agent started
            traffic.stages.push_back(
                {algorithm.name, start, done.metrics.solve_seconds, outcome.tally.messages});
        }
    }
    return done;
}

} // namespace discsp
