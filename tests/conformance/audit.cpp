#include "tests/conformance/audit.hpp"

#include "algorithms/protocols/catalogue.hpp"
#include "problems/local/relaxation.hpp"
#include "problems/support/overloaded.hpp"
#include "tests/support/replica_setup.hpp"

namespace discsp::test {
namespace {

using SeatValues = IdVector<AgentId, std::uint64_t>;

bool extends(const Solution& solution, const Nogood& nogood, const Roster& roster) {
    return std::ranges::all_of(nogood, [&](const Assignment& assignment) {
        bool agrees = true;
        for_each_part(roster[assignment.agent], assignment.value,
                      [&](const VirtualAgent& part, Value value) {
                          agrees = agrees && part.variable && solution[*part.variable] == value;
                      });
        return agrees;
    });
}

bool lies_in(const SeatValues& values, const Product& product) {
    return std::ranges::all_of(product, [&](const Factor& factor) {
        return factor.values.contains(values[factor.variable]);
    });
}

bool contradicts(const ConsistencyNogood& nogood, const SeatValues& values) {
    Weight paid = 0;
    for (const AgentId seat : values.ids()) {
        paid += nogood.sources.contains(index_of(seat)) ? values[seat] : 0;
    }
    return lies_in(values, nogood.condition) &&
           paid < nogood.bound_on(ValueSet::of(values[nogood.variable]));
}

} // namespace

Audit::Audit(const Problem& problem, const SolveOptions& options,
             const std::vector<Solution>& solutions)
    : shares_variables_(find_algorithm(options.algorithm).shares_variables()) {
    std::optional<ReplicaSetup> setup;
    if (shares_variables_) {
        setup.emplace(problem, options);
    }
    for (const Solution& solution : solutions) {
        Case& each = cases_.emplace_back(Case{
            solution, appraise(problem, solution, options.relaxation).cost.value().widened(), {}});
        if (setup) {
            each.values = setup->values_in(solution);
            for (const mas::ReplicaProblem& local_problem : setup->local_problems) {
                each.weight += each.values[local_problem.self()];
            }
        }
    }
}

void Audit::inspect(const SentMessage& message, const Roster& roster) {
    for (const SentMessage::Item& item : message.items) {
        if (message.name == "solution" && item.name == "weight") {
            announced_ = std::get<std::uint64_t>(item.content);
        }
        for (const Case& each : cases_) {
            const Overloaded rules_out{
                [&](const Nogood& nogood) { return extends(each.solution, nogood, roster); },
                [&](const Product& product) {
                    return item.name == "nogood" && lies_in(each.values, product);
                },
                [&](const ConsistencyNogoods& labels) {
                    return std::ranges::any_of(
                        labels, [&](const auto& label) { return contradicts(label, each.values); });
                },
                [](const auto& /*other*/) { return false; }};
            if ((each.weight == 0 || each.weight < announced_) &&
                std::visit(rules_out, item.content)) {
                fault_ = "a message of type " + message.name + " rules a solution out";
            }
        }
    }
}

void Audit::inspect(const Answer& answer) {
    if (!answer.solution_set) {
        fault_ += shares_variables_ && answer.solution ? "there is no solution set" : "";
        return;
    }
    const auto is_in = [&](const Solution& solution) {
        return std::ranges::equal(
            *answer.solution_set, solution,
            [](const ValueSet& values, Value value) { return values.contains(index_of(value)); });
    };
    std::uint64_t unseen = 1;
    for (const ValueSet& values : *answer.solution_set) {
        unseen *= values.size();
    }
    for (const Case& each : cases_) {
        unseen -=
            is_in(each.solution) && std::abs(each.cost - answer.cost.value().widened()) < 1e-5L
                ? 1U
                : 0U;
    }
    fault_ += unseen == 0 && is_in(answer.solution.value())
                  ? ""
                  : "a tuple of the solution set is no solution";
}

} // namespace discsp::test
