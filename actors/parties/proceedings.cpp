#include "actors/parties/proceedings.hpp"

#include "actors/parties/agreement.hpp"
#include "algorithms/judge.hpp"
#include "problems/checker.hpp"

#include <algorithm>
#include <utility>

namespace discsp {
namespace {

Cost total_of(const std::vector<Cost>& shares, Goal::Measure measure) {
    CostTotal sum;
    Cost largest;
    for (const Cost share : shares) {
        largest = std::max(largest, share);
        if (measure == Goal::Measure::sum && !sum.add(share)) {
            throw InputError("overflow of the total cost");
        }
    }
    return measure == Goal::Measure::sum ? sum.value() : largest;
}

} // namespace

Proceedings::Proceedings(const Declarations& declarations, Coordinator& coordinator, Rules rules)
    : declarations_(declarations), coordinator_(coordinator),
      rules_(std::move(rules)), seating_{static_cast<std::uint32_t>(declarations.size()), {}},
      result_{Status::unknown, coordinator.limit().value_or(Ending::quiescent), {}} {}

void Proceedings::conduct(const Programme& programme, const Tariff& tariff,
                          const SolveOptions& options) {
    rules_ = programme.first;
    tariff_ = tariff;
    goal_ = goal_for(rules_, tariff, least_upper_bound(declarations_));
    if (const auto listener = relay_progress(options, tariff)) {
        coordinator_.report_progress_to([this, listener](Tally tally) {
            tally.append(result_.tally);
            listener(tally);
        });
    }
    result_ = search(goal_.necessary);
    if (programme.second && is_open()) {
        rules_ = *programme.second;
        if (std::uint64_t& cycles = rules_.limits.max_cycles; cycles != Limits().max_cycles) {
            cycles -= std::min(result_.tally.longest_chain, cycles - 1);
        }
        follow_with(search(result_.cost ? result_.tally.best : goal_.necessary));
    }
    const std::optional<Cost> cost =
        result_.cost ? std::optional(Cost(*result_.cost)) : std::nullopt;
    if (const auto bound = final_bound(result_.status, result_.tally, tariff, cost);
        bound && result_.status != Status::unsatisfiable) {
        result_.bound = bound->number();
    }
}

frame::Announcement Proceedings::search(Weight necessary) {
    Goal goal = goal_;
    goal.necessary = necessary;
    const IdVector<StationId, frame::Casting> castings =
        cast_parties(declarations_, rules_, tariff_, goal);
    for (const StationId party : castings.ids()) {
        coordinator_.tell(party, castings[party]);
    }
    seating_ = castings.front().charter.seating;
    const Outcome outcome = coordinator_.conduct(seating_);
    frame::Announcement found{
        Status::unknown, outcome.ending, outcome.tally, {}, outcome.findings.core};
    if (outcome.ending == Ending::unsatisfiable || found.core) {
        found.status = Status::unsatisfiable;
    } else if (const std::optional<std::vector<Cost>> shares = coordinator_.gather_approvals()) {
        const Cost total = total_of(*shares, goal.measure);
        found.status = status_for(total, outcome.ending, rules_, tariff_, goal_);
        found.cost = found.status != Status::unknown ? std::optional(total.number()) : std::nullopt;
    }
    if (found.status == Status::unknown && found.ending == Ending::quiescent) {
        if (!coordinator_.limit()) {
            throw std::logic_error("the agents settled on values that a party rejects");
        }
        found.ending = *coordinator_.limit();
    }
    return found;
}

/// Whether the search ended by itself, with neither a proof nor a solution that suffices.
bool Proceedings::is_open() const {
    return result_.ending <= Ending::gave_up && !coordinator_.limit() &&
           (result_.status == Status::unknown ||
            (result_.status == Status::feasible && result_.tally.best > goal_.sufficient));
}

void Proceedings::follow_with(frame::Announcement later) {
    later.tally.append(result_.tally);
    const auto weight = [&](Cost::Number cost) { return tariff_.weight_of(Cost(cost)); };
    if (result_.cost && (!later.cost || weight(*result_.cost) < weight(*later.cost))) {
        const bool is_proven =
            later.status == Status::unsatisfiable || later.status == Status::optimal;
        later.status = is_proven ? Status::optimal : Status::feasible;
        later.ending = is_proven ? Ending::quiescent : later.ending;
        later.cost = result_.cost;
        later.is_earlier = true;
    }
    result_ = std::move(later);
}

} // namespace discsp
