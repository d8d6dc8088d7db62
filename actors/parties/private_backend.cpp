#include "actors/parties/private_backend.hpp"

#include "actors/parties/agreement.hpp"
#include "algorithms/solve/objective/conclusion.hpp"
#include "algorithms/solve/backend/execute.hpp"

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

Proceedings::Proceedings(const Declarations& declarations, Coordinator& coordinator, Rules rules)
    : declarations_(declarations), coordinator_(coordinator), rules_(std::move(rules)) {}

void Proceedings::conduct(const Programme& programme, const Tariff& tariff,
                          const SolveOptions& options) {
    rules_ = programme.first;
    criterion_ = {tariff, rules_.settings, least_upper_bound(declarations_)};
    if (const auto listener = relay_progress(options, tariff)) {
        coordinator_.report_progress_to([this, listener](Tally tally) {
            tally.append(tally_);
            listener(tally);
        });
    }
    search();
    if (programme.second && is_open()) {
        rules_ = *programme.second;
        rules_.limits.spend_cycles(tally_.longest_chain);
        search();
    }
}

/// The agents must beat any assignment that an earlier search found.
void Proceedings::search() {
    Goal goal = criterion_.goal;
    goal.necessary = std::min(goal.necessary, best_weight());
    const IdVector<StationId, frame::Casting> castings = coordinator_.while_watching(
        [&] { return cast_parties(declarations_, rules_, criterion_.tariff, goal); });
    for (const StationId party : castings.ids()) {
        coordinator_.tell(party, castings[party]);
    }
    seating_ = castings.front().charter.seating;
    is_best_earlier_ = true;
    Outcome outcome = coordinator_.conduct(seating_);
    core_ = outcome.findings.core;
    if (outcome.ending != Ending::unsatisfiable && !core_) {
        gather_shares(outcome.ending);
    }
    proven_ = std::max(proven_, proven_by(outcome, rules_, goal, best_weight()));
    ending_ = outcome.ending == Ending::unsatisfiable ? Ending::quiescent : outcome.ending;
    tally_.append(outcome.tally);
}

/// If a limit comes before the parties have checked their values, that becomes the `ending`.
void Proceedings::gather_shares(Ending& ending) {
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
bool Proceedings::is_open() const {
    return ending_ <= Ending::gave_up && !coordinator_.limit() &&
           proven_ < std::min(best_weight(), criterion_.goal.necessary) &&
           best_weight() > criterion_.goal.sufficient;
}

frame::Announcement Proceedings::result() const {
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
