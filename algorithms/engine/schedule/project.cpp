#include "algorithms/engine/schedule/project.hpp"

#include "algorithms/engine/tabulation.hpp"

#include <algorithm>
#include <set>

namespace discsp::schedule {
namespace {

/// Of all resources together. A time takes a number in each.
constexpr Time most_times = 5'000'000;

/// The number that a domain starts with, if it goes on in steps of 1.
Time first_of(const Domain& domain) {
    const Literal first = domain.literal(Value{0});
    const auto* const whole = std::get_if<std::int64_t>(&first);
    if (whole == nullptr || std::abs(*whole / 2) > std::int64_t{1} << 40U) {
        throw Unencodable();
    }
    for (const Value value : domain.listed().ids()) {
        if (domain.listed()[value] != Literal(*whole + static_cast<Time>(index_of(value)))) {
            throw Unencodable();
        }
    }
    return *whole;
}

bool are_relations(std::span<const LocalConstraint* const> constraints) {
    try {
        for (Relations relations; const LocalConstraint* const constraint : constraints) {
            if (constraint->scope().size() > 1) {
                relations.add(*constraint);
            }
        }
        return true;
    } catch (const Unencodable&) {
        return false;
    }
}

/// The nodes in topological order. A cycle is entered at a node whose links from the rest have no
/// positive lag.
std::vector<Slot>
sort_topologically(const IdVector<Slot, std::vector<std::pair<Slot, Time>>>& links) {
    IdVector<Slot, std::size_t> waiting(links.size());
    IdVector<Slot, std::size_t> positive(links.size());
    for (const auto& successors : links) {
        for (const auto& [later, lag] : successors) {
            ++waiting[later];
            positive[later] += lag > 0 ? 1U : 0U;
        }
    }
    const auto key_of = [&](Slot slot) {
        const int rank = positive[slot] > 0    ? 3
                         : waiting[slot] == 0  ? 0
                         : links[slot].empty() ? 2
                                               : 1;
        return std::pair(rank, slot);
    };
    std::set<std::pair<int, Slot>> left;
    for (const Slot slot : links.ids()) {
        left.insert(key_of(slot));
    }
    std::vector<Slot> order;
    while (!left.empty()) {
        const Slot next = order.emplace_back(left.extract(left.begin()).value().second);
        if (positive[next] > 0) {
            throw Unencodable();
        }
        for (const auto& [later, lag] : links[next]) {
            if (left.erase(key_of(later)) > 0) {
                --waiting[later];
                positive[later] -= lag > 0 ? 1U : 0U;
                left.insert(key_of(later));
            }
        }
    }
    return order;
}

class ProjectBuilder {
public:
    ProjectBuilder(const TeamProblem& problem, Turn& turn)
        : problem_(problem), firsts_(problem.variables.size()), weights_(firsts_.size()) {
        std::set<const LocalConstraint*> tabulated;
        for (Dependant& dependant : dependants_in(problem)) {
            if (!are_relations(dependant.constraints)) {
                tabulated.insert(dependant.constraints.begin(), dependant.constraints.end());
                project_.dependants.push_back(std::move(dependant));
            }
        }
        for (const LocalConstraint& constraint : problem.constraints) {
            if (!tabulated.contains(&constraint)) {
                read(constraint);
            }
        }
        relations_.merge_disjunctions();
        if (relations_.resources.empty()) {
            throw Unencodable();
        }
        for (const LocalConstraint& constraint : problem.constraints) {
            if (constraint.scope().size() == 1 && !tabulated.contains(&constraint)) {
                add_weights(weights_[constraint.scope().front()], weights_of(constraint, turn));
            }
        }
        for (Dependant& dependant : project_.dependants) {
            dependant.tabulate(problem, turn);
            add_weights(weights_[dependant.source], dependant.weights);
        }
    }

    Project build() && {
        merge_coincidences();
        number_activities();
        for (const Slot slot : firsts_.ids()) {
            const auto [activity, delay] = place_of({slot});
            project_.activities[activity].members.push_back(
                {slot, firsts_[slot] - delay, std::move(weights_[slot])});
        }
        for (const auto& [earlier, later] : relations_.precedences) {
            const auto [from, to] = std::pair(place_of(earlier), place_of(later));
            const Time lag = from.second - to.second;
            project_.activities[from.first].successors.push_back({to.first, lag});
            project_.activities[to.first].predecessors.push_back({from.first, lag});
        }
        for (const LocalConstraint* const cost : project_.joint_costs) {
            for (const Slot slot : cost->scope()) {
                project_.activities[place_of({slot}).first].has_joint_cost = true;
            }
        }
        add_resources();
        return std::move(project_);
    }

private:
    static void add_weights(std::vector<Weight>& total, const std::vector<Weight>& more) {
        total.resize(more.size());
        std::ranges::transform(total, more, total.begin(), plus);
    }

    void read(const LocalConstraint& constraint) {
        const std::span<const Slot> scope = constraint.scope();
        if (scope.size() == 1) {
            return;
        }
        if (constraint.weighting().is_soft()) {
            return project_.joint_costs.push_back(&constraint);
        }
        if (constraint.weighting().if_broken == 0) {
            return;
        }
        relations_.add(constraint);
        for (std::size_t at = 0; at < scope.size(); ++at) {
            firsts_[scope[at]] = first_of(*constraint.relation().source->domains()[at]);
        }
    }

    /// In terms of the variable that leads its activity.
    [[nodiscard]] Moment resolved(Moment moment) const {
        while (leaders_[*moment.slot].slot != moment.slot) {
            const Moment& leader = leaders_[*moment.slot];
            moment = {leader.slot, moment.offset + leader.offset};
        }
        return moment;
    }

    [[nodiscard]] std::pair<ActivityId, Time> place_of(Moment moment) const {
        const auto [leader, offset] = resolved(moment);
        return {activities_[*leader], offset};
    }

    void merge_coincidences() {
        for (const Slot slot : firsts_.ids()) {
            leaders_.add({slot});
        }
        for (const auto& [earlier, later] : relations_.coincidences) {
            const auto [one, other] = std::pair(resolved(earlier), resolved(later));
            if (one.slot == other.slot && one.offset != other.offset) {
                throw Unencodable();
            }
            leaders_[*other.slot] = {one.slot, one.offset - other.offset};
        }
    }

    void number_activities() {
        std::erase_if(relations_.precedences, [&](const Relations::Order& order) {
            const auto [from, to] = std::pair(resolved(order.earlier), resolved(order.later));
            return from.slot == to.slot && from.offset <= to.offset;
        });
        IdVector<Slot, std::vector<std::pair<Slot, Time>>> links(firsts_.size());
        for (const auto& [earlier, later] : relations_.precedences) {
            const auto [from, to] = std::pair(resolved(earlier), resolved(later));
            links[*from.slot].emplace_back(*to.slot, from.offset - to.offset);
        }
        activities_.resize(firsts_.size());
        for (const Slot slot : sort_topologically(links)) {
            if (leaders_[slot].slot == slot) {
                activities_[slot] = project_.activities.add({});
            }
        }
    }

    /// The first time at which a task may run, and the one after the last.
    [[nodiscard]] std::pair<Time, Time> window_of(const Relations::Task& task) const {
        const auto& [slot, offset] = task.start;
        const Time first = offset + (slot ? firsts_[*slot] : 0);
        return {first, first + task.duration + (slot ? problem_.variables[*slot].domain_size : 0)};
    }

    void add_resources() {
        Time first = std::numeric_limits<Time>::max() / 2;
        Time end = -first;
        for (const Relations::Resource& resource : relations_.resources) {
            for (const Relations::Task& task : resource.tasks) {
                first = std::min(first, window_of(task).first);
                end = std::max(end, window_of(task).second);
            }
        }
        if (end <= first || end - first > most_times / std::ssize(relations_.resources)) {
            throw Unencodable();
        }
        project_.first_time = first;
        for (const auto& [tasks, capacity] : relations_.resources) {
            project_.capacities.emplace_back(static_cast<std::size_t>(end - first), capacity);
            for (const Relations::Task& task : tasks) {
                add_task(task);
            }
        }
    }

    /// To the last resource.
    void add_task(const Relations::Task& task) {
        if (task.start.slot) {
            const auto [activity, delay] = place_of(task.start);
            return project_.activities[activity].uses.push_back(
                {project_.capacities.size() - 1, delay, task.duration, task.demand});
        }
        const auto begin =
            project_.capacities.back().begin() + task.start.offset - project_.first_time;
        std::for_each(begin, begin + task.duration,
                      [&](std::int64_t& free) { free -= task.demand; });
    }

    const TeamProblem& problem_;
    IdVector<Slot, Time> firsts_;
    IdVector<Slot, std::vector<Weight>> weights_;
    Relations relations_;
    /// Each variable's value in terms of another's, or its own if it leads.
    IdVector<Slot, Moment> leaders_;
    IdVector<Slot, ActivityId> activities_;
    Project project_;
};

} // namespace

std::optional<Project> project_in(const TeamProblem& problem, Turn& turn) {
    try {
        return ProjectBuilder(problem, turn).build();
    } catch (const Unencodable&) {
        return std::nullopt;
    }
}

} // namespace discsp::schedule
