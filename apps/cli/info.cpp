#include "algorithms/core/sharing_graph.hpp"
#include "apps/cli/command.hpp"
#include "apps/cli/json.hpp"
#include "apps/cli/output.hpp"
#include "apps/cli/problem_files.hpp"
#include "problems/support/text.hpp"

#include <algorithm>
#include <functional>

namespace discsp::cli {
namespace {

template <class Items, class Measure>
std::size_t largest(const Items& items, const Measure& measure) {
    std::size_t most = 0;
    for (const auto& item : items) {
        most = std::max(most, measure(item));
    }
    return most;
}

Json facts_of(const Problem& problem) {
    check_links(problem);
    SharingGraph graph(problem.variables.size());
    graph.connect(problem.constraints, std::mem_fn(&Constraint::scope));
    std::size_t ends = 0;
    for (const AgentId vertex : graph.agents()) {
        ends += graph.neighbours(vertex).size();
    }
    const auto& constraints = problem.constraints;
    return {
        {"name", problem.name},
        {"objective", to_text(problem.objective)},
        {"agents", problem.agents.size()},
        {"variables", problem.variables.size()},
        {"constraints", constraints.size()},
        {"hard_constraints",
         std::ranges::count_if(constraints, [](const auto& c) { return c.relation->is_hard(); })},
        {"private_constraints",
         std::ranges::count_if(constraints, [](const auto& c) { return c.holder.has_value(); })},
        {"max_domain", largest(problem.variables, [](const auto& v) { return v.domain->size(); })},
        {"max_arity", largest(constraints, [](const auto& c) { return c.scope.size(); })},
        {"edges", ends / 2},
        {"max_degree",
         largest(graph.agents(), [&](AgentId v) { return graph.neighbours(v).size(); })},
        {"components", graph.components().size()},
    };
}

ExitCode run_info(const Arguments& arguments) {
    const Json facts = facts_of(read_operands(arguments));
    if (arguments.has("json")) {
        print(json_line(facts));
        return success;
    }
    std::vector<std::vector<std::string>> rows;
    for (const auto& fact : facts.items()) {
        std::string label = fact.key();
        std::ranges::replace(label, '_', ' ');
        rows.push_back({label, fact.value().is_string()
                                   ? fact.value().get<std::string>()
                                   : with_commas(fact.value().get<std::uint64_t>())});
    }
    print(columns(rows));
    return success;
}

} // namespace

Command info_command() {
    return {"info",
            "FILE...",
            "show what was read: sizes, objective and graph shape",
            joined({reading_flags(), {json_flag}}),
            "  discsp info problems/examples/meetings.yaml\n",
            run_info};
}

} // namespace discsp::cli
