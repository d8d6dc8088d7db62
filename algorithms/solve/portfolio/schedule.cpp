#include "algorithms/solve/portfolio/schedule.hpp"

#include <algorithm>
#include <utility>

namespace discsp::automatic {
namespace {

constexpr Steps least_budget = 2e6;
constexpr Steps budget_per_incidence = 2'000;
constexpr double growth_of_budget = 3;
/// A slice that is hardly longer than the last would repeat it, and a far longer one is a guess.
constexpr double least_growth_of_slice = 1.5;
constexpr double most_growth_of_slice = 12;
/// A favoured stage gets this many times the budget of a whole round.
constexpr double favour = 3;
constexpr double longest_slice = 1e18;
constexpr double least_reach = 1.0 / 16;
constexpr Steps per_effort = 2;
constexpr Steps per_effort_of_engine = 5;

Steps steps_per_work(const Stage& stage) {
    return stage.per_cycle > 0 ? per_effort_of_engine : per_effort;
}

std::uint64_t most_work_in(const Stage& stage, Steps budget, bool is_first_slice) {
    if (is_first_slice && stage.first_work > 0) {
        return stage.first_work;
    }
    constexpr double most_overshoot = 2;
    const Steps least_cut = is_first_slice ? 5e8 : 2e7;
    const Steps steps = std::clamp(most_overshoot * budget, least_cut, longest_slice);
    return stage.pace == Stage::Pace::patient || stage.pace == Stage::Pace::unbroken ||
                   stage.needs_all_cycles
               ? Schedule::endless
               : static_cast<std::uint64_t>(steps / steps_per_work(stage));
}

} // namespace

Schedule::Schedule(Strategy strategy, const Shape& shape, Steps per_cycle)
    : strategy_(std::move(strategy)), accounts_(strategy_.stages.size()),
      incidences_(static_cast<double>(shape.incidences + 1)), per_cycle_(per_cycle),
      budget_(std::max(least_budget, budget_per_incidence * incidences_)) {}

std::optional<Schedule::Slice> Schedule::next(bool has_solution) {
    while (next_ < accounts_.size()) {
        const std::size_t at = next_++;
        if (!is_open(at, has_solution) || rounds_ < strategy_.stages[at].rounds_to_wait ||
            budget_ < strategy_.stages[at].entry) {
            continue;
        }
        const Stage& stage = strategy_.stages[at];
        const Steps budget = share_of(at, has_solution) * budget_;
        if (const auto cycles = stage.pace == Stage::Pace::patient
                                    ? allot_patient(stage, accounts_[at], has_solution)
                                    : allot(stage, accounts_[at], budget)) {
            accounts_[at].had_solution = has_solution;
            const double patience = growth_ * static_cast<double>(stage.patience);
            return Slice{&stage,
                         *cycles,
                         static_cast<std::uint64_t>(std::min(patience, longest_slice)),
                         accounts_[at].reach,
                         most_work_in(stage, budget, accounts_[at].slices == 0),
                         accounts_[at].slices++ % 2 == 0};
        }
    }
    next_ = 0;
    ++rounds_;
    budget_ *= growth_of_budget;
    growth_ = std::min(growth_ * growth_of_budget, longest_slice);
    return std::nullopt;
}

std::uint64_t Schedule::allot_patient(const Stage& stage, const Account& account,
                                      bool has_solution) const {
    const std::uint64_t first = !has_solution          ? stage.cycles_without_solution
                                : account.has_improved ? 0
                                                       : stage.cycles_in_reserve;
    const double cycles = std::min(growth_ * static_cast<double>(first), longest_slice);
    return first > 0 ? static_cast<std::uint64_t>(cycles) : endless;
}

std::optional<std::uint64_t> Schedule::allot(const Stage& stage, Account& account,
                                             Steps budget) const {
    if (stage.pace == Stage::Pace::unbroken) {
        return endless;
    }
    if (std::exchange(account.probes_again, false)) {
        return static_cast<std::uint64_t>(std::min(account.cycles, longest_slice));
    }
    if (account.cycles == 0) {
        constexpr Steps longest_wait = 2e9;
        const double fewest = std::min(static_cast<double>(stage.fewest_cycles),
                                       std::max(longest_wait / (per_cycle_ + 1), 8.0));
        account.cycles = std::max(
            budget_ / (incidences_ * stage.per_message + stage.per_cycle + per_cycle_), fewest);
    } else if (budget >= least_growth_of_slice * account.steps) {
        account.cycles *= std::min(budget / account.steps, most_growth_of_slice);
    } else {
        return std::nullopt;
    }
    return static_cast<std::uint64_t>(std::min(account.cycles, longest_slice));
}

void Schedule::record(const Outcome& outcome, bool has_improved) {
    const Stage& stage = strategy_.stages[next_ - 1];
    Account& account = accounts_[next_ - 1];
    const bool was_cut = outcome.ending == Ending::cycle_limit;
    // Cycles count too, since an agent that works alone may neither speak nor check.
    const double cycles = was_cut ? account.cycles : 1;
    const double events = static_cast<double>(outcome.tally.messages) + cycles;
    const Steps estimated = events * stage.per_message + cycles * stage.per_cycle;
    // The broker of a private run is not told of the work.
    const Steps counted = static_cast<double>(outcome.tally.work()) * steps_per_work(stage);
    account.steps = std::max(estimated, counted) + cycles * per_cycle_;
    account.has_improved = has_improved;
    if (has_improved) {
        last_gain_ = rounds_;
        last_to_gain_ = next_ - 1;
    }
    if (stage.probes && account.had_solution) {
        return record_probe(outcome, account);
    }
    account.fruitless = has_improved || !account.had_solution ? 0 : account.fruitless + 1;
    account.is_closed = stage.pace == Stage::Pace::unbroken ||
                        (stage.pace != Stage::Pace::patient && !was_cut && !has_improved);
    next_ -= stage.resumes && was_cut && has_improved && !account.had_solution ? 1 : 0;
}

/// The work of a probe grows steeply with its reach, and one that is cut short is wasted. So only
/// an easy refutation is followed at once, and only a very easy one by a longer step.
void Schedule::record_probe(const Outcome& outcome, Account& account) {
    constexpr unsigned rounds_of_favour = 3;
    const bool is_refuted = outcome.ending == Ending::unsatisfiable;
    const double used =
        outcome.ending == Ending::cycle_limit
            ? 1
            : static_cast<double>(outcome.cycles.value_or(outcome.tally.longest_chain)) /
                  account.cycles;
    const double factor = used < 1.0 / 16 ? 2 : used < 1.0 / 4 ? 1 : 0.5;
    account.reach = std::clamp(factor * account.reach, least_reach, 1.0);
    account.fruitless = is_refuted || account.reach > least_reach ? 0 : account.fruitless + 1;
    account.probes_again = is_refuted && factor >= 1;
    account.favoured_until = is_refuted ? rounds_ + rounds_of_favour : account.favoured_until;
    next_ -= account.probes_again ? 1 : 0;
}

double Schedule::share_of(std::size_t at, bool has_solution) const {
    constexpr unsigned most_fruitless = 2;
    const Stage& stage = strategy_.stages[at];
    if (is_favoured(at, has_solution)) {
        return std::max(favour * static_cast<double>(accounts_.size()), stage.share);
    }
    const bool has_stalled =
        (stage.leaves_values || stage.probes) && accounts_[at].fruitless >= most_fruitless;
    return has_stalled ? stage.share / growth_of_budget : stage.share;
}

bool Schedule::is_open(std::size_t at, bool has_solution) const {
    return !accounts_[at].is_closed &&
           !(has_solution && strategy_.stages[at].pace == Stage::Pace::until_solved);
}

/// Time goes where solutions and bounds come from, and until there is one, to the likeliest source.
/// The first stage also gets one long try at improving what another has found.
bool Schedule::is_favoured(std::size_t at, bool has_solution) const {
    const Account& account = accounts_[at];
    return has_solution ? (account.has_improved && at == last_to_gain_) ||
                              rounds_ < account.favoured_until || (at == 0 && !account.had_solution)
                        : strategy_.stages[at].is_first_choice;
}

bool Schedule::is_spent(bool has_solution) const {
    for (std::size_t at = 0; at < accounts_.size(); ++at) {
        if (is_open(at, has_solution)) {
            return false;
        }
    }
    return true;
}

} // namespace discsp::automatic
