#include "algorithms/engine/local_solutions.hpp"

#include "algorithms/engine/local_solver.hpp"
#include "problems/support/limits.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace discsp {
namespace {

/// What one owner can settle alone.
struct Household {
    IdVector<Slot, AgentId> members;
    std::vector<LocalConstraint> constraints;
    /// What it becomes in the new network.
    AgentId agent{};
};

class Compounder {
public:
    Compounder(const Network& network, const Problem& problem, const Limits& limits)
        : old_(network), problem_(problem), limits_(limits) {}

    Network build() && {
        for (const AgentId agent : old_.agents.ids()) {
            slots_.add(household_of(agent).members.add(agent));
        }
        std::vector<const SharedConstraint*> remaining;
        for (const ConstraintId id : old_.constraints.ids()) {
            if (!keep_at_home(id)) {
                remaining.push_back(&old_.constraints[id]);
            }
        }
        for (const AgentId agent : old_.agents.ids()) {
            if (Household& household = household_of(agent); household.members.front() == agent) {
                add_agent(household);
            }
        }
        for (const SharedConstraint* const constraint : remaining) {
            limits_.enforce();
            add_constraint(*constraint);
        }
        return std::move(new_);
    }

private:
    Household& household_of(AgentId agent) { return households_[old_.agents[agent].owner]; }

    bool keep_at_home(ConstraintId id) {
        const SharedConstraint& constraint = old_.constraints[id];
        Household& household = household_of(constraint.scope.front());
        LocalConstraint::Scope scope;
        for (const AgentId agent : constraint.scope) {
            if (&household_of(agent) != &household || household.members.size() == 1) {
                return false;
            }
            scope.push_back(slots_[agent]);
        }
        household.constraints.emplace_back(id, std::move(scope),
                                           compiler_.compile(constraint.relation, id));
        return true;
    }

    /// In ascending order.
    std::vector<SlotValues> solutions_of(const Household& household, AgentId owner,
                                         std::uint64_t& checks) const {
        std::vector<std::uint32_t> sizes;
        for (const AgentId member : household.members) {
            sizes.push_back(static_cast<std::uint32_t>(old_.agents[member].domain->size()));
        }
        LocalSolver::Task task{SlotValues(sizes.size(), no_value), {}};
        for (const LocalConstraint& constraint : household.constraints) {
            task.musts.push_back(&constraint);
        }
        LocalSolver solver(sizes, std::move(task), Random(0));
        const std::string subject =
            fmt::format("for local=solutions, agent {} has", in_quotes(problem_.agents[owner]));
        std::vector<SlotValues> solutions;
        for (auto progress = LocalSolver::Progress::paused;
             progress != LocalSolver::Progress::exhausted;) {
            limits_.enforce();
            constexpr std::uint64_t between_looks = 65'536;
            Turn turn(between_looks, limits_);
            progress = solver.resume(turn);
            checks += turn.record().checks;
            if (progress == LocalSolver::Progress::found) {
                solutions.push_back(solver.values());
                limits::local_solutions.enforce(solutions.size(), subject);
                limits::terms.enforce(solutions.size() * sizes.size(), subject);
            }
        }
        std::ranges::sort(solutions);
        return solutions;
    }

    /// The solution that follows the most hints, if it follows any.
    [[nodiscard]] std::optional<Value> hinted(const Household& household,
                                              std::span<const SlotValues> solutions) const {
        std::optional<Value> best;
        std::size_t most = 0;
        for (std::size_t at = 0; at < solutions.size(); ++at) {
            std::size_t followed = 0;
            for (const Slot slot : household.members.ids()) {
                followed +=
                    old_.agents[household.members[slot]].initial_value == solutions[at][slot] ? 1U
                                                                                              : 0U;
            }
            best = followed > most ? id_at<Value>(at) : best;
            most = std::max(most, followed);
        }
        return best;
    }

    void add_agent(Household& household) {
        const VirtualAgent& first = old_.agents[household.members.front()];
        if (household.members.size() == 1) {
            household.agent = new_.agents.add(first);
            return;
        }
        const auto compound = std::make_shared<Compound>();
        const std::vector<SlotValues> solutions =
            solutions_of(household, first.owner, compound->checks);
        const auto count = static_cast<std::int64_t>(std::max<std::size_t>(solutions.size(), 1));
        const DomainPtr domain = Domain::range("local solutions", 0, count - 1);
        household.agent = new_.agents.add(
            {first.owner, std::nullopt, false, domain, hinted(household, solutions), compound});
        if (solutions.empty()) {
            // A domain cannot be empty, so its one value stands for nothing and is forbidden.
            new_.constraints.add({old_.constraints[household.constraints.front().id()].origin,
                                  {household.agent},
                                  std::make_shared<const Relation>(
                                      std::vector{domain}, Table(1, {}, {}, Cost::forbidden()))});
            return;
        }
        for (const Slot slot : household.members.ids()) {
            auto column = std::make_shared<Projection::Column>();
            for (const SlotValues& solution : solutions) {
                column->add(solution[slot]);
            }
            compound->members.push_back({old_.agents[household.members[slot]], std::move(column)});
        }
    }

    void add_constraint(SharedConstraint constraint) {
        Projection projection{constraint.relation, {}};
        std::vector<AgentId> scope;
        std::vector<DomainPtr> domains;
        bool is_projected = false;
        for (const AgentId member : constraint.scope) {
            const AgentId agent = household_of(member).agent;
            const Compound* const compound = new_.agents[agent].compound.get();
            if (compound != nullptr && compound->members.empty()) {
                return;
            }
            const auto position =
                static_cast<std::uint32_t>(std::ranges::find(scope, agent) - scope.begin());
            if (position == scope.size()) {
                scope.push_back(agent);
                domains.push_back(new_.agents[agent].domain);
            }
            projection.sources.push_back(
                {position, compound != nullptr ? compound->members[index_of(slots_[member])].column
                                               : nullptr});
            is_projected = is_projected || compound != nullptr;
        }
        if (is_projected) {
            if (!projection.inner) {
                const DomainPtr& domain = old_.agents[constraint.scope.front()].domain;
                projection.inner = requirement("original == copy", {domain, domain});
            }
            constraint.relation =
                std::make_shared<const Relation>(std::move(domains), std::move(projection));
        }
        constraint.scope = std::move(scope);
        new_.constraints.add(std::move(constraint));
    }

    const Network& old_;
    const Problem& problem_;
    const Limits& limits_;
    RelationCompiler compiler_;
    std::map<AgentId, Household> households_;
    /// Each old agent's place in its household.
    IdVector<AgentId, Slot> slots_;
    Network new_;
};

} // namespace

Setting local_setting() {
    return {
        "local",
        {"virtual", "solutions"},
        "run an agent for each variable, or one for each owner with its local solutions as values"};
}

bool lists_local_solutions(const Settings& settings) {
    return settings.is("local", "solutions");
}

void refuse_local_solutions_in_private(const Settings& settings) {
    if (lists_local_solutions(settings)) {
        throw InputError("with local=solutions each party would have to disclose the list of its "
                         "local solutions, so a private run cannot use it; awc-agent-order finds "
                         "them as it needs them");
    }
}

Network with_local_solutions(const Network& network, const Problem& problem, const Limits& limits) {
    // Without agents there are only constants, whose owner has no name.
    return problem.agents.empty() ? network : Compounder(network, problem, limits).build();
}

} // namespace discsp
