#include "actors/parties/private_backend.hpp"

#include "actors/parties/agreement.hpp"
#include "algorithms/solve/backend/execute.hpp"
#include "algorithms/solve/objective/conclusion.hpp"

namespace discsp {
namespace {

Score total_of(const std::vector<Score>& shares, Goal::Measure measure) {
    if (measure != Goal::Measure::sum) {
        return std::ranges::max(shares, {}, &Score::weight);
    }
    Score sum;
    for (const Score& share : shares) {
        sum.add(share);
    }
    if (sum.total.has_overflowed()) {
        throw InputError("overflow of the total cost");
    }
    return sum;
}

} // namespace

PrivateBackend::PrivateBackend(const Declarations& declarations, Coordinator& coordinator,
                               RunOptions run_options)
    : declarations_(declarations), coordinator_(coordinator), run_options_(std::move(run_options)) {
}

void PrivateBackend::conduct(const Stages& stages, const ObjectiveScale& objective_scale,
                             const SolveOptions& options) {
    run_options_ = stages.first;
    criterion_ = {objective_scale, run_options_.settings, least_upper_bound(declarations_)};
    if (const auto listener = relay_progress(options, objective_scale)) {
        coordinator_.report_progress_to([this, listener](Tally tally) {
            tally.append(tally_);
            listener(tally);
        });
    }
    search();
    if (stages.second && is_open()) {
        run_options_ = *stages.second;
        run_options_.limits.spend_cycles(tally_.longest_chain);
        search();
    }
}

/// The agents must beat any assignment that an earlier search found.
void PrivateBackend::search() {
    Goal goal = criterion_.goal;
    goal.necessary = std::min(goal.necessary, best_weight());
    const IdVector<StationId, frame::IdAssignment> id_assignments = coordinator_.while_watching(
        [&] { return assign_ids(declarations_, run_options_, criterion_.objective_scale, goal); });
    for (const StationId party : id_assignments.ids()) {
        coordinator_.tell(party, id_assignments[party]);
    }
    placement_ = id_assignments.front().config.placement;
    is_best_earlier_ = true;
    Outcome outcome = coordinator_.conduct(placement_);
    core_ = outcome.findings.core;
    if (outcome.ending != Ending::unsatisfiable && !core_) {
        gather_shares(outcome.ending);
    }
    proven_ = std::max(proven_, proven_by(outcome, run_options_, goal, best_weight()));
    ending_ = outcome.ending == Ending::unsatisfiable ? Ending::quiescent : outcome.ending;
    tally_.append(outcome.tally);
}

/// If a limit comes before the parties have checked their values, that becomes the `ending`.
void PrivateBackend::gather_shares(Ending& ending) {
    if (const std::optional<std::vector<Score>> shares = coordinator_.gather_approvals()) {
        if (const Score total = total_of(*shares, criterion_.goal.measure);
            total.weight <= best_weight()) {
            best_ = total;
            is_best_earlier_ = false;
        }
    } else if (ending == Ending::quiescent) {
        if (!coordinator_.limit()) {
            throw std::logic_error("the agents settled on values that a party rejects");
        }
        ending = *coordinator_.limit();
    }
}

/// Whether the search ended by itself, with neither a proof nor a solution that suffices.
bool PrivateBackend::is_open() const {
    return ending_ <= Ending::gave_up && !coordinator_.limit() &&
           proven_ < std::min(best_weight(), criterion_.goal.necessary) &&
           best_weight() > criterion_.goal.sufficient;
}

frame::Announcement PrivateBackend::result() const {
    const auto number = [](const std::optional<Cost>& cost) {
        return cost ? std::optional(cost->number()) : std::nullopt;
    };
    const Conclusion conclusion = conclude(criterion_, best_, proven_, ending_);
    return {conclusion.status,
            conclusion.ending,
            tally_,
            number(conclusion.cost),
            core_,
            number(conclusion.bound),
            is_best_earlier_,
            conclusion.is_limited_by_rounding};
}

} // namespace discsp
