#include "actors/parties/broker/private_backend.hpp"

#include "actors/parties/broker/agreement.hpp"
#include "actors/parties/broker/id_assignment.hpp"
#include "actors/parties/broker/visibility.hpp"
#include "actors/parties/masked_sum.hpp"
#include "actors/parties/terms.hpp"
#include "algorithms/ordering/ordering.hpp"
#include "algorithms/protocols/catalogue.hpp"
#include "algorithms/solve/portfolio/strategy.hpp"
#include "problems/support/limits.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace discsp {
namespace {

/// About what a message takes from one process to another on the same host.
constexpr Steps steps_per_hop = 30'000;

/// A step takes about a nanosecond. A short delay is mostly noise, and is not taken as measured.
Steps measure_delay(Coordinator& coordinator) {
    constexpr Steps least_measured = 2e6;
    constexpr int most_trials = 3;
    Steps least = out_of_reach;
    for (int trial = 0; trial < most_trials && least >= least_measured; ++trial) {
        const Clock::time_point start = Clock::now();
        coordinator.ask<frame::Echo>(frame::Echo{},
                                     [](StationId /*from*/, frame::Echo /*echo*/) {});
        least = std::min(least, 1e9 * seconds_since(start) / 2);
    }
    return least >= least_measured ? least : steps_per_hop;
}

} // namespace

PrivateBackend::PrivateBackend(const Declarations& declarations, Coordinator& coordinator,
                               const SolveOptions& options, PlanNumbering& numbering)
    : coordinator_(coordinator), numbering_(numbering),
      directory_(coordinator.while_watching([&] { return Directory(declarations); })),
      facts_{"actors",
             declarations.size(),
             agreed_objective(declarations),
             std::ranges::any_of(declarations, &frame::Declaration::has_costs),
             least_upper_bound(declarations),
             0,
             false,
             declarations.size() > 1 ? steps_per_hop : 0},
      objective_scale_{options.relaxation} {
    if (declarations.size() > 1) {
        facts_.privacy = privacy_among(directory_);
    }
    for (const StationId party : declarations.ids()) {
        frame::Sharing sharing{{}, numbering.highest};
        for (const AgentId agent : directory_.agents_of[party]) {
            const Directory::Member& member = directory_.members[agent];
            sharing.agents.push_back({member.audience, !member.mirrors.empty()});
        }
        coordinator.tell(party, sharing);
    }
    if (facts_.privacy && options.algorithm == "auto") {
        facts_.per_cycle = measure_delay(coordinator_);
        allows_repairs_ = true;
    }
    if (options.explains || options.relaxation != Relaxation::none) {
        take_census();
    }
}

void PrivateBackend::take_census() {
    constraints_.resize(facts_.agents);
    coordinator_.ask<frame::Count>(frame::Census{}, [&](StationId from, frame::Count count) {
        wire::expect(count.constraints <= limits::terms() && count.duplicates <= count.constraints,
                     "it miscounts its constraints");
        constraints_[from] = count.constraints;
        facts_.constraints += count.constraints - count.duplicates;
    });
}

void PrivateBackend::learn_sizes() {
    if (!std::exchange(knows_sizes_, true)) {
        coordinator_.ask<frame::Outline>(frame::Survey{true},
                                         [&](StationId from, const frame::Outline& told) {
                                             directory_.add_sizes(from, told.sizes);
                                         });
    }
}

CostSpread PrivateBackend::spread(std::optional<double> cap) {
    CostSpread total;
    if (facts_.has_costs) {
        coordinator_.ask<CostSpread>(
            frame::Cap{cap}, [&](StationId /*from*/, const CostSpread& costs) {
                wire::expect(costs.is_well_formed(), "its costs are out of range");
                total.add(costs);
            });
    }
    return total;
}

std::int64_t PrivateBackend::rescale(const ObjectiveScale& objective_scale) {
    return announce(objective_scale, true);
}

void PrivateBackend::impose(const ObjectiveScale& objective_scale) {
    announce(objective_scale, false);
}

/// Gives the sum of the parties' floors.
std::int64_t PrivateBackend::announce(const ObjectiveScale& objective_scale, bool asks_weights) {
    coordinator_.enforce_limit();
    objective_scale_ = objective_scale;
    ++version_;
    std::vector<frame::Addend> floors;
    coordinator_.ask<frame::Addend>(
        frame::Scale{objective_scale, std::exchange(is_current_kept_, false), asks_weights},
        [&](StationId /*from*/, frame::Addend floor) { floors.push_back(std::move(floor)); });
    return sum_of_numbers(floors);
}

const JointOutline& PrivateBackend::outline() {
    if (outline_) {
        return *outline_;
    }
    IdVector<StationId, frame::Outline> outlines(facts_.agents);
    coordinator_.ask<frame::Outline>(frame::Survey{}, [&](StationId from, frame::Outline told) {
        if (!told.sizes.empty()) {
            directory_.add_sizes(from, told.sizes);
        }
        outlines[from] = std::move(told);
    });
    outline_.emplace(directory_);
    for (const auto& [name, party] : directory_.by_name) {
        try {
            outline_->add(party, outlines[party]);
        } catch (const wire::Malformed& error) {
            throw coordinator_.lost(party, error.what());
        }
    }
    return *outline_;
}

std::vector<Shape> PrivateBackend::survey() {
    components_ = coordinator_.while_watching([this] { return outline().components(); });
    std::vector<Shape> shapes(components_.size());
    std::ranges::transform(components_, shapes.begin(), &JointOutline::Component::shape);
    return shapes;
}

void PrivateBackend::divide(const Parts& parts) {
    parts_.clear();
    for (const std::vector<std::size_t>& places : parts) {
        std::vector<AgentId>& members = parts_.emplace_back();
        for (const std::size_t place : places) {
            std::ranges::copy(components_[place].members, std::back_inserter(members));
        }
        std::ranges::sort(members);
    }
}

SearchResult PrivateBackend::run(const Search& search) {
    const Clock::time_point start = Clock::now();
    SearchResult result;
    try {
        conduct(search, result);
    } catch (const Stopped& stopped) {
        result.outcome.ending = std::max(result.outcome.ending, stopped.ending);
    }
    result.metrics = {facts_.agents,
                      placement_.replica_count > 0 ? placement_.replica_count + 1
                                                   : placement_.seats.size(),
                      result.outcome.tally,
                      {},
                      {},
                      seconds_since(start)};
    return result;
}

void PrivateBackend::assign(const Search& search, bool takes_initial_values) {
    coordinator_.enforce_limit();
    if (search.run_options.algorithm->exposure_with(search.run_options.settings) == Exposure::all) {
        learn_sizes();
    }
    const Selection selection(directory_, search.part ? parts_[*search.part]
                                                      : rank_as_written(directory_.members.size()));
    IdVector<StationId, frame::IdAssignment> assignments = coordinator_.while_watching([&] {
        return assign_ids(
            directory_, selection, [this]() -> const JointOutline& { return outline(); }, search);
    });
    for (const StationId party : assignments.ids()) {
        assignments[party].takes_initial_values = takes_initial_values;
        assignments[party].may_repair = takes_initial_values && allows_repairs_;
        coordinator_.tell(party, assignments[party]);
    }
    placement_ = assignments.front().config.placement;
}

void PrivateBackend::adopt() {
    coordinator_.tell_all(frame::Adopt{});
    ++version_;
}

/// The agents get their ids as for an algorithm that needs no order, and so no outline.
std::optional<Score> PrivateBackend::try_initial_values() {
    assign(
        {.run_options = run_options_for(find_algorithm("chains"), {}, {}), .leaves_values = true},
        true);
    const std::optional<Score> total = gather_approvals();
    if (total) {
        adopt();
    }
    return total;
}

void PrivateBackend::keep() {
    is_current_kept_ = true;
    kept_version_ = version_;
}

void PrivateBackend::number(Answer& plan) {
    plan.plan = numbering_.last = ++numbering_.highest;
    numbering_.on_plan(plan);
}

void PrivateBackend::publish(Answer so_far) {
    number(so_far);
    published_version_ = version_;
    coordinator_.tell_all(frame::Agreed{announcement_of(so_far)});
}

void PrivateBackend::conduct(const Search& search, SearchResult& result) {
    assign(search, false);
    coordinator_.report_progress_to(search.run_options.on_progress);
    result.outcome = coordinator_.conduct(placement_);
    if (!seeks_solutions(search.purpose)) {
        return;
    }
    const std::optional<Score> total = gather_approvals();
    if (result.outcome.ending == Ending::unsatisfiable || result.outcome.findings.core) {
        return;
    }
    if (!total && result.outcome.ending == Ending::quiescent) {
        throw std::logic_error("the agents settled on values that a party rejects");
    }
    if (total && total->weight < search.to_beat) {
        adopt();
        result.improvement = total;
    }
}

std::optional<Score> PrivateBackend::gather_approvals() {
    std::vector<frame::Addend> shares;
    Weight largest_distance = 0;
    coordinator_.gather_last<frame::Approval>([&](StationId /*from*/, frame::Approval approval) {
        shares.push_back(std::move(approval.share));
        largest_distance = std::max(largest_distance, approval.distance);
    });
    std::optional<Score> total = sum_of_scores(shares);
    if (total && !automatic::is_separable(objective_scale_)) {
        total->weight -= (total->distance - largest_distance) * objective_scale_.penalty();
        total->distance = largest_distance;
    }
    if (total && total->total.has_overflowed()) {
        throw InputError("overflow of the total cost");
    }
    return total;
}

std::optional<Score> PrivateBackend::verify() {
    coordinator_.enforce_attention();
    coordinator_.tell_all(frame::Verify{});
    return gather_approvals();
}

Numbers PrivateBackend::labels() const {
    Numbers all;
    for (const StationId party : constraints_.ids()) {
        for (const ConstraintId id : IdRange<ConstraintId>(constraints_[party])) {
            all.push_back(label_of(party, id));
        }
    }
    return all;
}

Explanation PrivateBackend::explain_by(const std::optional<Core>& core) {
    core_ = core ? *core : Core{labels()};
    return {{}, core ? core->labels.size() : facts_.constraints, core_->is_minimal};
}

frame::Announcement PrivateBackend::conclude(Answer& answer) {
    if (answer.plan = numbering_.last; answer.cost && published_version_ != kept_version_) {
        number(answer);
    }
    frame::Announcement all = announcement_of(answer);
    all.core = core_;
    all.core_size = answer.explanation.value_or(Explanation()).size;
    all.is_earlier = !is_current_kept_;
    return all;
}

} // namespace discsp
