#include "algorithms/solve/local/local_backend.hpp"

#include "algorithms/ordering/ordering.hpp"
#include "algorithms/solve/local/propagate.hpp"
#include "problems/support/interruption.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <utility>

namespace discsp {
namespace {

Execution execute(const Search& search, const Problem& problem, const Weightings& weightings,
                  const SolveOptions& options, Runtime& runtime) {
    const Weightings none;
    return execute(
        problem, search.purpose == Purpose::optimise ? weightings : none, search.run_options,
        [&](const Roster& /*roster*/, RunContext& context) { context.goal = search.goal; }, options,
        runtime);
}

Problem with_only(const Numbers& labels, Problem problem) {
    const IdVector<ConstraintId, Constraint> all = std::exchange(problem.constraints, {});
    for (const std::uint64_t label : labels) {
        problem.constraints.add(all[id_at<ConstraintId>(label)]);
    }
    return problem;
}

} // namespace

LocalBackend::LocalBackend(const Problem& problem, const SolveOptions& options, Runtime& runtime)
    : original_(problem), options_(options),
      runtime_(runtime), objective_scale_{options.relaxation}, current_{Solution(
                                                                   problem.variables.size())} {}

Backend::Facts LocalBackend::facts() const {
    return {runtime_.name(),       original_.agents.size(),
            original_.objective,   original_.first_weighted() != nullptr,
            original_.upper_bound, original_.constraints.size(),
            runtime_.is_remote()};
}

CostSpread LocalBackend::spread(std::optional<double> cap) {
    if (!pricing_) {
        // A small problem is priced however late it is, since that gives the answer a bound.
        const InterruptionScope scope([&, checks_to_skip = 16]() mutable {
            if (--checks_to_skip < 0) {
                options_.limits.enforce();
            }
        });
        pricing_.emplace(problem());
    }
    return pricing_->spread(cap);
}

std::int64_t LocalBackend::rescale(const ObjectiveScale& objective_scale) {
    objective_scale_ = objective_scale;
    if (objective_scale.is_optimised) {
        weightings_ = pricing_.value().weightings(objective_scale);
    }
    current_ = {Solution(original_.variables.size())};
    return pricing_.value().floor_on(objective_scale);
}

void LocalBackend::impose(const ObjectiveScale& objective_scale) {
    spread(std::nullopt);
    rescale(objective_scale);
}

std::vector<Shape> LocalBackend::survey() {
    const InterruptionScope scope([&] { options_.limits.enforce(); });
    components_ = components_of(problem(), weightings_);
    std::vector<Shape> shapes(components_.size());
    std::ranges::transform(components_, shapes.begin(), &Component::shape);
    return shapes;
}

void LocalBackend::divide(const Parts& parts) {
    const std::vector<Component> components = std::exchange(components_, {});
    parts_.clear();
    for (const std::vector<std::size_t>& places : parts) {
        options_.limits.enforce();
        Component all;
        for (const std::size_t place : places) {
            all.add(components[place]);
        }
        parts_.emplace_back(problem(), weightings_, all);
    }
}

SearchResult LocalBackend::run(const Search& search) {
    if (search.purpose == Purpose::propagate) {
        Propagated done = propagate(original_, search.run_options, options_, runtime_);
        reduced_ = without(done.pruned, original_);
        SearchResult result{{}, std::move(done.metrics)};
        result.outcome.ending = done.ending;
        return result;
    }
    if (search.purpose == Purpose::explain) {
        const std::optional<Problem> some =
            search.only ? std::optional(with_only(*search.only, original_)) : std::nullopt;
        Execution done = execute(search, some ? *some : original_, {}, options_, runtime_);
        return {std::move(done.outcome), std::move(done.metrics)};
    }
    SearchResult result =
        search.part ? search_part(search, parts_[*search.part]) : search_whole(search);
    if (result.improvement && options_.on_improvement) {
        options_.on_improvement(current_.solution);
    }
    return result;
}

SearchResult LocalBackend::search_whole(const Search& search) {
    Execution done = execute(search, problem(), weightings_, options_, runtime_);
    std::optional<Candidate> best =
        best_candidate(problem(), weightings_, objective_scale_, options_.limits, done);
    SearchResult result{std::move(done.outcome), std::move(done.metrics)};
    if (best && best->score.weight < search.to_beat) {
        result.improvement = best->score;
        current_ = {std::move(best->solution), {best->broken.begin(), best->broken.end()}};
        if (search.run_options.algorithm->shares_variables()) {
            const Ranks ids = rank_as_written(original_.variables.size());
            current_.solution_set = solution_set_in(result.outcome.findings, current_.solution,
                                                    {ids.begin(), ids.end()});
        }
    }
    return result;
}

SearchResult LocalBackend::search_part(const Search& search, Subproblem& part) {
    SolveOptions options = options_;
    if (options_.on_message) {
        options.on_message = [&, whole = Roster()](const SentMessage& message,
                                                   const Roster& roster) mutable {
            if (whole.empty()) {
                whole = part.in_whole(roster);
            }
            options_.on_message(message, whole);
        };
    }
    Execution done = execute(search, part.problem, part.weightings, options, runtime_);
    done.metrics.traffic.regroup([&](AgentId agent) {
        return index_of(agent) < part.agents.size() ? part.agents[agent] : agent;
    });
    if (search.leaves_values) {
        part.start_from(values_of(part.problem, done.roster, done.outcome.values));
    }
    const std::optional<Candidate> best =
        best_candidate(part.problem, part.weightings, objective_scale_, options_.limits, done);
    SearchResult result{std::move(done.outcome), std::move(done.metrics)};
    if (best && best->score.weight < search.to_beat) {
        result.improvement = best->score;
        part.start_from(best->solution);
        for (const VariableId id : part.variables.ids()) {
            current_.solution[part.variables[id]] = best->solution[id];
        }
        for (const ConstraintId id : part.constraints) {
            current_.broken.erase(id);
        }
        for (const ConstraintId id : best->broken) {
            current_.broken.insert(part.constraints[id]);
        }
    }
    return result;
}

std::optional<Score> LocalBackend::verify() {
    const std::optional<Candidate> whole =
        examine(problem(), current_.solution, weightings_, objective_scale_, options_.limits);
    if (!whole) {
        return std::nullopt;
    }
    current_.broken = {whole->broken.begin(), whole->broken.end()};
    return whole->score;
}

std::optional<Score> LocalBackend::try_initial_values() {
    Solution initial;
    for (const Variable& variable : original_.variables) {
        if (initial.add(variable.initial_value.value_or(no_value)); initial.back() == no_value) {
            return std::nullopt;
        }
    }
    std::optional<Candidate> whole =
        examine(original_, std::move(initial), weightings_, objective_scale_, options_.limits);
    if (!whole) {
        return std::nullopt;
    }
    current_ = {std::move(whole->solution)};
    return whole->score;
}

void LocalBackend::publish(Answer so_far) {
    if (options_.on_plan) {
        so_far.solution = current_.solution;
        if (objective_scale_.relaxation != Relaxation::none) {
            so_far.broken.emplace(current_.broken.begin(), current_.broken.end());
        }
        options_.on_plan(so_far);
    }
}

Numbers LocalBackend::labels() const {
    Numbers all(original_.constraints.size());
    std::iota(all.begin(), all.end(), 0);
    return all;
}

Explanation LocalBackend::explain_by(const std::optional<Core>& core) {
    Explanation explanation{.is_minimal = core && core->is_minimal};
    for (const std::uint64_t label : core ? core->labels : labels()) {
        if (label >= original_.constraints.size()) {
            throw std::out_of_range("an explanation names a constraint that the problem lacks");
        }
        explanation.constraints.push_back(id_at<ConstraintId>(label));
    }
    std::ranges::sort(explanation.constraints);
    explanation.size = explanation.constraints.size();
    return explanation;
}

void LocalBackend::add_solution(Answer& answer) && {
    if (!answer.cost) {
        return;
    }
    answer.solution = std::move(kept_.solution);
    if (objective_scale_.relaxation != Relaxation::none) {
        answer.broken.emplace(kept_.broken.begin(), kept_.broken.end());
    }
    if (!answer.is_limited_by_rounding) {
        answer.solution_set = std::move(kept_.solution_set);
    }
}

} // namespace discsp
