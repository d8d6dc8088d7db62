#include "problems/generators/building/sizes.hpp"
#include "problems/generators/generators.hpp"

namespace discsp {

void deal_variables(Problem& problem, std::size_t agents) {
    check_count(agents, problem.variables.size(), "agents");
    problem.agents.clear();
    for (std::size_t number = 1; number <= agents; ++number) {
        problem.agents.add(fmt::format("agent{}", number));
    }
    for (const VariableId id : problem.variables.ids()) {
        problem.variables[id].owner =
            id_at<AgentId>(index_of(id) * agents / problem.variables.size());
    }
}

} // namespace discsp
