#include "algorithms/solve/portfolio/portfolio.hpp"

#include "algorithms/protocols/catalogue.hpp"
#include "algorithms/solve/portfolio/decomposition.hpp"
#include "algorithms/solve/portfolio/stage_settings.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace discsp::automatic {
namespace {

class Portfolio {
public:
    Portfolio(Backend& backend, const Criterion& criterion, const SolveOptions& options,
              Answer& answer)
        : backend_(backend), criterion_(criterion), options_(options), answer_(answer),
          decomposition_(backend, criterion, options.limits.max_cycles),
          cycles_left_(options.limits.max_cycles) {
        const Strategy& strategy = decomposition_.parts.back().schedule.strategy();
        answer.algorithm = strategy.stages.front().algorithm;
        answer.choice = strategy.text();
        if (decomposition_.parts.size() > 1) {
            answer.choice += fmt::format(" in the hardest of {}",
                                         counted(decomposition_.components, "component"));
        }
    }

    Attainment run() && {
        for (bool has_work = true; has_work;) {
            has_work = false;
            for (const PartId id : decomposition_.parts.ids()) {
                has_work = play_round(id) || has_work;
            }
        }
        answer_.metrics.tally.best = decomposition_.weight();
        attained_.proven = answer_.metrics.tally.bound = decomposition_.bound();
        if (!decomposition_.is_refuted()) {
            verify();
        }
        return std::move(attained_);
    }

private:
    /// Whether the part may need another.
    bool play_round(PartId id) {
        Part& part = decomposition_.parts[id];
        while (!part.is_settled() && attained_.ending == Ending::quiescent &&
               !decomposition_.is_decided()) {
            const std::optional<Schedule::Slice> slice = part.schedule.next(part.best.has_value());
            if (!slice) {
                return !part.schedule.is_spent(part.best.has_value()) &&
                       (options_.limits.deadline || !part.schedule.has_stalled());
            }
            Search search = search_of(id, *slice);
            const bool is_urgent =
                wants_plan_soon_ && !part.best && slice->stage->pace == Stage::Pace::patient;
            search.goal.sufficient = is_urgent ? search.goal.necessary - 1 : search.goal.sufficient;
            play(part, search, is_urgent);
        }
        return false;
    }

    Search search_of(PartId id, const Schedule::Slice& slice) {
        const Part& part = decomposition_.parts[id];
        const Stage& stage = *slice.stage;
        const bool weighs =
            criterion_.objective_scale.is_optimised && stage.pace != Stage::Pace::until_solved;
        Settings::Values settings = settings_for(stage, options_.settings);
        if (slice.takes_alternative) {
            settings.insert(stage.alternative.begin(), stage.alternative.end());
        }
        if (stage.pace == Stage::Pace::patient) {
            settings.try_emplace("patience", std::to_string(slice.patience));
        }
        RunOptions run_options =
            run_options_for(find_algorithm(stage.algorithm), settings, options_);
        run_options.seed += slices_++;
        run_options.limits.max_cycles = std::min(slice.cycles, cycles_left_);
        run_options.most_work = slice.most_work;
        const Goal goal = weighs ? decomposition_.goal_for(part, slice.reach) : Goal();
        if (options_.on_progress) {
            run_options.on_progress = [this, &part, weighs, goal](Tally tally) {
                tally.bound = std::min(tally.bound, goal.necessary);
                show_progress(part, tally, weighs);
            };
        }
        return {std::move(run_options),
                weighs ? Purpose::optimise : Purpose::satisfy,
                goal,
                id,
                part.weight(),
                stage.leaves_values && !part.best};
    }

    void play(Part& part, const Search& search, bool is_urgent) {
        const auto [outcome, metrics, improvement] = backend_.run(search);
        if (improvement) {
            part.best = improvement;
        }
        const Weight known = search.purpose == Purpose::optimise ? part.weight() : 0;
        const Weight bound_before = part.bound;
        part.bound =
            std::max(part.bound, proven_by(outcome, search.run_options, search.goal, known));
        part.schedule.record(outcome, improvement.has_value());
        if (is_urgent && improvement) {
            part.schedule.start_round_again();
        }
        if (decomposition_.is_refuted() || (&part == &decomposition_.parts.back() &&
                                            (improvement || part.is_settled() || !part.best))) {
            answer_.algorithm = search.run_options.algorithm->name;
        }
        Metrics earlier = std::exchange(answer_.metrics, metrics);
        answer_.metrics.agents = earlier.agents;
        answer_.metrics.actors = std::max(earlier.actors, metrics.actors);
        answer_.metrics.append(std::move(earlier));
        if (improvement) {
            publish();
        }
        heed_limits(outcome, search.run_options);
        if (options_.on_progress && (improvement || part.bound > bound_before ||
                                     options_.is_reported || Clock::now() >= next_progress_)) {
            show_progress(part, {}, false); // a short slice never reports for itself
        }
    }

    /// Once every part has a solution. An earlier scale or plan may still have a better one.
    /// A proven one ends the search, and is told then.
    void publish() {
        const std::optional<Score> best = decomposition_.best();
        if (!best) {
            return;
        }
        Answer so_far = answer_;
        static_cast<Conclusion&>(so_far) = conclude(criterion_, {best, decomposition_.bound()});
        if (so_far.status == Status::feasible &&
            (!answer_.cost || criterion_.prefers(*so_far.cost, *answer_.cost))) {
            backend_.publish(std::move(so_far));
        }
    }

    void heed_limits(const Outcome& outcome, const RunOptions& run_options) {
        const std::uint64_t cycles =
            outcome.ending == Ending::cycle_limit && outcome.tally.work() <= run_options.most_work
                ? run_options.limits.max_cycles
                : outcome.cycles.value_or(outcome.tally.longest_chain);
        cycles_left_ -= std::min(cycles, cycles_left_);
        attained_.loss = outcome.loss;
        if (outcome.ending > Ending::cycle_limit && outcome.ending != Ending::unsatisfiable) {
            attained_.ending = outcome.ending;
        } else if (cycles_left_ == 0) {
            attained_.ending = Ending::cycle_limit;
        }
    }

    /// A part that has no solution yet keeps its first values, which may well do. If there is no
    /// time to check the whole, the checks of its parts must do.
    void verify() {
        try {
            attained_.best = backend_.verify();
        } catch (const Stopped&) {
            attained_.best = decomposition_.best();
        }
        if (!attained_.best) {
            attained_.ending = options_.limits.reached().value_or(attained_.ending);
        }
    }

    void show_progress(const Part& part, Tally slice, bool weighs) {
        const Weight best = weighs ? std::min(slice.best, part.weight()) : part.weight();
        const Weight bound =
            weighs ? std::max(std::min(slice.bound, best), part.bound) : part.bound;
        slice.append(answer_.metrics.tally);
        slice.best = plus(decomposition_.weight(&part), best);
        slice.bound = plus(decomposition_.bound(&part), bound);
        slice.best = slice.best < criterion_.goal.necessary ? slice.best : infinite;
        relay_progress(options_, criterion_.objective_scale)(slice);
        next_progress_ = Clock::now() + RunOptions::progress_interval;
    }

    Backend& backend_;
    const Criterion& criterion_;
    const SolveOptions& options_;
    Answer& answer_;
    Decomposition decomposition_;
    Attainment attained_;
    std::uint64_t cycles_left_;
    std::uint64_t slices_ = 0;
    /// Whether a stage that would go on improving is to stop at its first plan, and then start
    /// again. That plan replaces one that no longer holds, and outlives a lost party or a killed
    /// process.
    bool wants_plan_soon_ =
        options_.starts_from_plan || options_.on_plan || backend_.facts().privacy;
    Clock::time_point next_progress_ = Clock::now() + RunOptions::progress_interval;
};

} // namespace

Attainment search(Backend& backend, const Criterion& criterion, const SolveOptions& options,
                  Answer& answer) {
    const Clock::time_point start = Clock::now();
    const double seconds_before = answer.metrics.solve_seconds;
    Attainment attained = Portfolio(backend, criterion, options, answer).run();
    answer.metrics.solve_seconds = seconds_before + seconds_since(start);
    return attained;
}

} // namespace discsp::automatic
