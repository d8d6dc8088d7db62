#include "algorithms/solve/portfolio/portfolio.hpp"

#include "algorithms/protocols/catalogue.hpp"
#include "algorithms/solve/backend/verification.hpp"
#include "algorithms/solve/portfolio/decomposition.hpp"
#include "algorithms/solve/portfolio/schedule.hpp"
#include "algorithms/solve/portfolio/stage_settings.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <utility>

namespace discsp::automatic {
namespace {

class Portfolio {
public:
    /// Throws `Stopped`.
    Portfolio(const Problem& problem, const Weightings& weightings,
              const ObjectiveScale& objective_scale, const SolveOptions& options, Runtime& runtime,
              Answer& answer)
        : options_(options), runtime_(runtime), answer_(answer),
          decomposition_(problem, weightings, objective_scale, options),
          cycles_left_(options.limits.max_cycles) {
        for (const Part& part : decomposition_.parts) {
            schedules_.emplace_back(
                strategy_for(part.shape, decomposition_.criterion.objective_scale), part.shape);
        }
        const Strategy& strategy = schedules_.back().strategy();
        answer.algorithm = strategy.stages.front().algorithm;
        answer.choice = strategy.text();
        if (schedules_.size() > 1) {
            answer.choice += fmt::format(" in the hardest of {}",
                                         counted(decomposition_.components, "component"));
        }
    }

    Weight run() {
        for (bool has_work = true; has_work;) {
            has_work = false;
            for (std::size_t at = 0; at < schedules_.size(); ++at) {
                has_work = play_round(decomposition_.parts[at], schedules_[at]) || has_work;
            }
        }
        decomposition_.conclude(answer_);
        if (loss_ && answer_.status == Status::unknown) {
            std::rethrow_exception(loss_);
        }
        return decomposition_.total(&Part::weight);
    }

private:
    /// Whether the part may need another.
    bool play_round(Part& part, Schedule& schedule) {
        const auto has_solution = [&] { return part.weight < infinite; };
        while (!part.is_settled() && answer_.ending == Ending::quiescent &&
               !decomposition_.is_decided()) {
            const std::optional<Schedule::Slice> slice = schedule.next(has_solution());
            if (!slice) {
                return !schedule.is_spent(has_solution());
            }
            play(part, schedule, *slice);
        }
        return false;
    }

    void play(Part& part, Schedule& schedule, const Schedule::Slice& slice) {
        const ObjectiveScale& objective_scale = decomposition_.criterion.objective_scale;
        const bool weighs =
            objective_scale.is_optimised && slice.stage->pace != Stage::Pace::until_solved;
        const Goal goal = weighs ? decomposition_.goal_for(part) : Goal();
        const SolveOptions options = options_of(part, slice);
        RunOptions run_options =
            run_options_for(find_algorithm(slice.stage->algorithm),
                            settings_for(*slice.stage, options.settings), options);
        if (options_.on_progress) {
            run_options.on_progress = [&](const Tally& tally) {
                show_progress(part, tally, weighs);
            };
        }
        Execution done = execute(
            part.problem, weighs ? part.weightings : Weightings(), run_options,
            [&](const Roster& /*roster*/, RunContext& context) { context.goal = goal; }, options,
            runtime_);
        loss_ = std::exchange(done.outcome.loss, nullptr);
        const Outcome& outcome = done.outcome;

        const bool has_improved = part.offer(
            best_candidate(part.problem, part.weightings, objective_scale, options.limits, done));
        const Weight bound = proven_by(outcome, run_options, goal, weighs ? part.weight : 0);
        part.bound = std::max(part.bound, bound);
        if (decomposition_.is_refuted() || (&part == &decomposition_.parts.back() &&
                                            (has_improved || part.is_settled() || !part.best))) {
            answer_.algorithm = run_options.algorithm->name;
        }
        if (slice.stage->leaves_values && !part.best) {
            part.resume_from(done);
        }
        schedule.record(outcome, has_improved);
        done.metrics.traffic.regroup([&](AgentId agent) {
            return index_of(agent) < part.agents.size() ? part.agents[agent] : agent;
        });
        account_for(done, options.limits.max_cycles);
        if (options_.on_progress && (options_.is_reported || Clock::now() >= next_progress_)) {
            show_progress(part, {}, false); // a short slice never reports for itself
        }
    }

    SolveOptions options_of(const Part& part, const Schedule::Slice& slice) {
        SolveOptions options = options_;
        options.seed += slices_++;
        options.limits.max_cycles = std::min(slice.cycles, cycles_left_);
        if (options_.on_message) {
            options.on_message = [this, &part, whole = Roster()](const SentMessage& message,
                                                                 const Roster& roster) mutable {
                if (whole.empty()) {
                    whole = part.in_whole(roster);
                }
                options_.on_message(message, whole);
            };
        }
        return options;
    }

    void account_for(const Execution& done, std::uint64_t cycles_allowed) {
        Metrics earlier = std::exchange(answer_.metrics, done.metrics);
        answer_.metrics.agents = earlier.agents;
        answer_.metrics.actors = std::max(earlier.actors, done.metrics.actors);
        answer_.metrics.append(std::move(earlier));

        const Outcome& outcome = done.outcome;
        const std::uint64_t cycles = outcome.ending == Ending::cycle_limit
                                         ? cycles_allowed
                                         : outcome.cycles.value_or(outcome.tally.longest_chain);
        cycles_left_ -= std::min(cycles, cycles_left_);
        if (outcome.ending > Ending::cycle_limit && outcome.ending != Ending::unsatisfiable) {
            answer_.ending = outcome.ending;
        } else if (cycles_left_ == 0) {
            answer_.ending = Ending::cycle_limit;
        }
    }

    void show_progress(const Part& part, Tally slice, bool weighs) {
        const Weight best = weighs ? std::min(slice.best, part.weight) : part.weight;
        const Weight bound =
            weighs ? std::max(std::min(slice.bound, best), part.bound) : part.bound;
        slice.append(answer_.metrics.tally);
        slice.best = plus(decomposition_.total(&Part::weight, &part), best);
        slice.bound = plus(decomposition_.total(&Part::bound, &part), bound);
        slice.best = slice.best < decomposition_.criterion.goal.necessary ? slice.best : infinite;
        relay_progress(options_, decomposition_.criterion.objective_scale)(slice);
        next_progress_ = Clock::now() + RunOptions::progress_interval;
    }

    const SolveOptions& options_;
    Runtime& runtime_;
    Answer& answer_;
    Decomposition decomposition_;
    /// One for each part.
    std::vector<Schedule> schedules_;
    std::uint64_t cycles_left_;
    std::uint64_t slices_ = 0;
    std::exception_ptr loss_;
    Clock::time_point next_progress_ = Clock::now() + RunOptions::progress_interval;
};

} // namespace

Weight search(const Problem& problem, const Weightings& weightings,
              const ObjectiveScale& objective_scale, const SolveOptions& options, Runtime& runtime,
              Answer& answer) {
    const Clock::time_point start = Clock::now();
    const double seconds_before = answer.metrics.solve_seconds;
    Weight weight = infinite;
    try {
        weight = Portfolio(problem, weightings, objective_scale, options, runtime, answer).run();
    } catch (const Stopped& stopped) {
        answer.ending = stopped.ending;
    }
    answer.metrics.solve_seconds = seconds_before + seconds_since(start);
    return weight;
}

} // namespace discsp::automatic
