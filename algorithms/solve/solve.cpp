#include "algorithms/solve/solve.hpp"

#include "algorithms/protocols/catalogue.hpp"
#include "algorithms/solve/explanation.hpp"
#include "algorithms/solve/history.hpp"
#include "algorithms/solve/local/local_backend.hpp"
#include "algorithms/solve/local/propagate.hpp"
#include "algorithms/solve/oblivious_search.hpp"
#include "algorithms/solve/portfolio/portfolio.hpp"
#include "algorithms/solve/portfolio/stage_settings.hpp"
#include "problems/support/text.hpp"

#include <utility>

namespace discsp {
namespace {

/// It says what is optimised, before anything is known of the costs' sizes.
ObjectiveScale unpriced_scale(const SolveOptions& options, bool has_costs) {
    return ObjectiveScale::of({.terms = has_costs ? 1U : 0U}, Objective::satisfy,
                              options.relaxation);
}

void check_relaxation_with_costs(const SolveOptions& options) {
    for (const std::string key : {"necessary", "sufficient"}) {
        if (options.settings.contains(key)) {
            throw InputError("a relaxed problem with costs has both a distance and a cost, so the "
                             "setting " +
                             in_quotes(key) + " would be ambiguous");
        }
    }
}

void check_relaxation(const SolveOptions& options, bool has_costs) {
    if (options.relaxation != Relaxation::none && (options.explains || options.propagation)) {
        throw InputError(
            "--relax lets constraints break, so it cannot go with --explain or --propagate");
    }
    if (options.relaxation != Relaxation::none && has_costs) {
        check_relaxation_with_costs(options);
    }
}

/// The one way from a problem to an answer.
class Solver {
public:
    /// `outsider` is an algorithm from outside the registry.
    Solver(Backend& backend, const SolveOptions& options, const Algorithm* outsider = nullptr)
        : backend_(backend), facts_(backend.facts()), options_(options), named_(outsider) {
        if (outsider != nullptr) {
            check_relaxation(options, facts_.has_costs);
            check_fit(*outsider, unpriced_scale(options, facts_.has_costs));
        } else {
            check_options(options, facts_.has_costs);
        }
        if (options.relaxation != Relaxation::none) {
            facts_.upper_bound.reset();
        }
        if (outsider == nullptr && options.algorithm != "auto") {
            named_ = &find_algorithm(options.algorithm);
        }
        if (facts_.privacy) {
            keep_to(*facts_.privacy);
        }
        answer_.algorithm = named_ != nullptr ? named_->name : "none";
        answer_.choice = named_ != nullptr ? "" : "nothing, as the run ended before any search";
        answer_.runtime = facts_.runtime;
        answer_.seed = options.seed;
        answer_.metrics.agents = facts_.agents;
    }

    Answer run() && {
        if (options_.starts_from_plan && options_.relaxation == Relaxation::none) {
            unless_stopped(&Solver::try_earlier_plan);
        }
        if (answer_.status == Status::solved) {
            return std::move(answer_);
        }
        if (options_.propagation && answer_.ending == Ending::quiescent) {
            propagate(*options_.propagation);
        }
        if (answer_.ending == Ending::quiescent) {
            unless_stopped(relaxes_with_costs() ? &Solver::search_relaxed : &Solver::search);
        }
        if (answer_.status == Status::unknown &&
            (facts_.has_costs || options_.relaxation != Relaxation::none)) {
            unless_stopped(&Solver::offer_current_values);
        }
        if (answer_.status == Status::unsatisfiable && options_.explains && !answer_.explanation) {
            explain(backend_, options_, answer_);
            if (!answer_.explanation && facts_.has_costs && !bounds_cost()) {
                answer_.explanation = backend_.explain_by(std::nullopt); // it was stopped early
            }
        }
        return std::move(answer_);
    }

private:
    void keep_to(const Privacy& privacy) const {
        if (named_ != nullptr) {
            privacy.enforce(*named_, named_->settings_from(options_.settings), named_->name);
        }
        if (options_.propagation) {
            const RunOptions pruning = propagation_options(*options_.propagation, options_);
            privacy.enforce(*pruning.algorithm, pruning.settings, "--propagate past 2");
        }
    }

    /// Whether that settles the matter, or was all that was asked for.
    bool search_on_shares() {
        const std::optional<Settings::Values> settings =
            named_ == nullptr      ? sealed_attempt(facts_, options_)
            : named_->is_oblivious ? std::optional(options_.settings)
                                   : std::nullopt;
        if (!settings) {
            return false;
        }
        const Algorithm& algorithm = named_ != nullptr ? *named_ : find_algorithm("sealed");
        RunOptions run_options = run_options_for(algorithm, *settings, options_);
        if (named_ == nullptr) {
            run_options.limits.max_cycles = cycles_for_attempt(facts_);
            answer_.algorithm = algorithm.name;
            answer_.choice = "sealed, as it reveals least, and its tables are small";
        }
        const Conclusion found = search_obliviously(backend_, facts_, options_.relaxation,
                                                    std::move(run_options), answer_.metrics);
        if (named_ == nullptr && !found.is_proven() && found.status != Status::solved) {
            return false;
        }
        const bool maximises = facts_.objective == Objective::maximise;
        if (!answer_.cost || found.is_proven() ||
            (found.cost &&
             (maximises ? *answer_.cost < *found.cost : *found.cost < *answer_.cost))) {
            accept(found);
        }
        return true;
    }

    [[nodiscard]] bool relaxes_with_costs() const {
        return options_.relaxation != Relaxation::none && facts_.has_costs;
    }

    /// If not, only the constraints can be to blame for there being no solution.
    [[nodiscard]] bool bounds_cost() const {
        return facts_.upper_bound || options_.settings.contains("necessary");
    }

    void unless_stopped(void (Solver::*work)()) {
        try {
            (this->*work)();
        } catch (const Stopped& stopped) {
            answer_.ending = answer_.is_proven() ? answer_.ending : stopped.ending;
        }
    }

    [[nodiscard]] bool is_within_bound(const Score& score) const {
        return !options_.settings.contains("necessary") &&
               (!facts_.upper_bound || !facts_.has_costs ||
                std::is_lt(score.total.compare(*facts_.upper_bound)));
    }

    void try_earlier_plan() {
        const std::optional<Score> score = backend_.try_initial_values();
        if (score && is_within_bound(*score)) {
            answer_.status = facts_.has_costs ? Status::feasible : Status::solved;
            answer_.cost = score->total.value();
            answer_.choice =
                named_ != nullptr ? ""
                : facts_.privacy
                    ? "nothing, as the earlier plan holds once each party has repaired its own part"
                    : "nothing, as the earlier plan still holds";
            if (answer_.status == Status::feasible) {
                backend_.publish(answer_);
            }
            backend_.keep();
        }
    }

    /// The current assignment becomes the answer's. But an earlier plan that is as good stays, so
    /// that nothing moves without a gain.
    void accept(const Conclusion& found) {
        const bool is_tie = options_.starts_from_plan && found.cost && found.cost == answer_.cost &&
                            options_.relaxation == Relaxation::none && !has_searched_;
        static_cast<Conclusion&>(answer_) = found;
        if (!is_tie) {
            has_searched_ = true;
            backend_.keep();
        }
    }

    void propagate(std::size_t k) {
        SearchResult done = backend_.run({propagation_options(k, options_), Purpose::propagate});
        answer_.metrics = std::move(done.metrics);
        answer_.ending = done.outcome.ending;
        if (answer_.ending == Ending::unsatisfiable) {
            answer_.status = Status::unsatisfiable;
        }
    }

    /// Where rounding spoils a proof, the search is repeated on a finer scale for as long as there
    /// is one.
    void search() {
        if (search_on_shares()) {
            return;
        }
        const CostSpread spread = backend_.spread(std::nullopt);
        SolveOptions options = options_;
        for (std::optional scale = ObjectiveScale::of(spread, facts_.objective, options.relaxation);
             scale;) {
            const std::optional<Weight> rounded = search_for(criterion_on(*scale), options);
            if (!rounded) {
                return;
            }
            const double cap = scale->cap_above(*rounded, spread);
            scale = scale->refined(backend_.spread(cap), cap, facts_.objective);
            options = options_for_another_search();
        }
    }

    /// Breaks as little as possible, and then costs as little. Broken constraints that are counted
    /// can each outweigh all costs, so one search weighs both. Their largest importance is no sum,
    /// and needs a search of its own.
    void search_relaxed() {
        const CostSpread spread = backend_.spread(std::nullopt);
        const Objective objective = facts_.objective;
        const Relaxation relaxation = options_.relaxation;
        if (relaxation != Relaxation::hierarchical) {
            search_for(criterion_on(ObjectiveScale::penalising(spread, objective, relaxation,
                                                               facts_.constraints)),
                       options_);
            return;
        }
        search_for(criterion_on(ObjectiveScale::of(spread, objective, relaxation)), options_);
        if (answer_.distance && answer_.distance->is_least()) {
            const auto importance = static_cast<std::int64_t>(answer_.distance->value);
            search_for(criterion_on(ObjectiveScale::waiving(spread, objective, importance)),
                       options_for_another_search());
        }
    }

    [[nodiscard]] SolveOptions options_for_another_search() const {
        SolveOptions options = options_;
        options.limits.spend_cycles(answer_.metrics.tally.longest_chain);
        return options;
    }

    /// Has the backend start afresh on this scale.
    Criterion criterion_on(ObjectiveScale scale) {
        scale.floor = backend_.rescale(scale);
        return {std::move(scale), bounding_settings(), facts_.upper_bound};
    }

    /// Every optimiser reads `necessary` and `sufficient` alike, so for `auto` any will do.
    [[nodiscard]] Settings bounding_settings() const {
        return named_ != nullptr ? named_->settings_from(options_.settings)
                                 : find_algorithm("syncbb").settings_from(
                                       automatic::settings_for({"syncbb"}, options_.settings));
    }

    /// Gives the weight of the best assignment, if a finer scale could still tell more.
    std::optional<Weight> search_for(const Criterion& criterion, const SolveOptions& options) {
        const std::pair earlier(answer_.algorithm, answer_.choice);
        const Attainment attained = named_ != nullptr
                                        ? search_by_name(criterion, options)
                                        : automatic::search(backend_, criterion, options, answer_);
        Conclusion found = conclude(criterion, attained);
        if (attained.loss && found.status == Status::unknown && !answer_.cost) {
            std::rethrow_exception(attained.loss);
        }
        if (named_ == nullptr &&
            (found.status == Status::optimal || found.status == Status::solved)) {
            found.ending = Ending::quiescent; // whatever cut its last slice short
        }
        if (found.supersedes(answer_, criterion)) {
            accept(found);
        } else {
            answer_.bound = answer_.bound || has_searched_ ? answer_.bound : found.bound;
            std::tie(answer_.algorithm, answer_.choice) = earlier;
            answer_.ending = answer_.is_proven() ? answer_.ending : found.ending;
        }
        const bool has_finished = found.ending <= Ending::gave_up || found.is_proven();
        return has_finished && gains_from_finer_scale(criterion, attained)
                   ? std::optional(attained.best.value().weight)
                   : std::nullopt;
    }

    Attainment search_by_name(const Criterion& criterion, const SolveOptions& options) {
        const ObjectiveScale& scale = criterion.objective_scale;
        Search search{run_options_for(*named_, options.settings, options),
                      scale.is_optimised ? Purpose::optimise : Purpose::satisfy, criterion.goal};
        search.run_options.on_progress = [&, relay = relay_progress(options, scale)](Tally tally) {
            Tally earlier = answer_.metrics.tally;
            earlier.bound = 0; // those runs had other aims
            earlier.best = infinite;
            tally.append(earlier);
            relay(tally);
        };
        const auto [outcome, metrics, best] = backend_.run(search);
        Metrics earlier = std::exchange(answer_.metrics, metrics);
        answer_.metrics.append(std::move(earlier));
        if (outcome.findings.core && !options.propagation) {
            answer_.explanation = backend_.explain_by(outcome.findings.core);
        }
        return {best,
                proven_by(outcome, search.run_options, search.goal, best ? best->weight : infinite),
                outcome.ending, outcome.loss};
    }

    /// An optimiser that has nothing, as when it is stopped before its agents start, can still
    /// offer every first value.
    void offer_current_values() {
        const std::optional<Score> score =
            options_.settings.contains("necessary") ? std::nullopt : backend_.verify();
        if (score && is_within_bound(*score)) {
            answer_.status = Status::feasible;
            answer_.cost = unpriced_scale(options_, facts_.has_costs).cost_in(*score).value();
            if (relaxes_with_costs()) {
                answer_.distance = {.value = score->distance};
            }
            backend_.keep();
        }
    }

    Backend& backend_;
    Backend::Facts facts_;
    const SolveOptions& options_;
    /// Null for `auto`.
    const Algorithm* named_;
    Answer answer_;
    /// Whether the values in it come from a search, and not from an earlier plan.
    bool has_searched_ = false;
};

/// What `auto` comes to under `maximal` with costs, where its portfolio has nothing to share.
Answer solve_by_syncbb(Backend& backend, const SolveOptions& options) {
    check_options(options, true);
    SolveOptions named = options;
    named.algorithm = "syncbb";
    named.settings = automatic::settings_for({"syncbb"}, options.settings);
    Answer answer = Solver(backend, named).run();
    answer.choice = "syncbb, as no other weighs costs beside the most that one agent breaks";
    return answer;
}

Answer solve_with_history(Backend& backend, const SolveOptions& options,
                          const Algorithm* outsider) {
    const Backend::Facts facts = backend.facts();
    const bool is_relaxed = options.relaxation != Relaxation::none;
    History history(facts.objective == Objective::maximise && !is_relaxed);
    SolveOptions recorded = options;
    recorded.on_progress = [&](const Standing& standing) {
        history.note(standing);
        if (options.on_progress) {
            options.on_progress(standing);
        }
    };
    Answer answer = outsider == nullptr && options.algorithm == "auto" &&
                            options.relaxation == Relaxation::maximal && facts.has_costs
                        ? solve_by_syncbb(backend, recorded)
                        : Solver(backend, recorded, outsider).run();
    if (facts.has_costs != is_relaxed) { // with both, no one number says which solution is better
        answer.history = std::move(history).ending_in(answer);
    }
    return answer;
}

} // namespace

void check_options(const SolveOptions& options, bool has_costs) {
    check_relaxation(options, has_costs);
    if (options.algorithm != "auto") {
        const Algorithm& algorithm = find_algorithm(options.algorithm);
        check_fit(algorithm, unpriced_scale(options, has_costs));
        if (algorithm.is_oblivious) {
            check_oblivious(algorithm, options, has_costs);
        }
    }
    automatic::check_settings(options.algorithm, options.settings);
}

Answer solve(Backend& backend, const SolveOptions& options) {
    return solve_with_history(backend, options, nullptr);
}

Answer solve(const Problem& problem, const SolveOptions& options, Runtime& runtime,
             const Algorithm* outsider) {
    LocalBackend backend(problem, options, runtime);
    Answer answer = solve_with_history(backend, options, outsider);
    std::move(backend).add_solution(answer);
    return answer;
}

} // namespace discsp
