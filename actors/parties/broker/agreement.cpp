#include "actors/parties/broker/agreement.hpp"

#include "actors/net/socket.hpp"
#include "actors/wire/codec.hpp"
#include "problems/support/limits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <tuple>

namespace discsp {

using frame::Declaration;
using frame::Mention;

Objective agreed_objective(const Declarations& declarations) {
    const Declaration* optimiser = nullptr;
    for (const Declaration& declaration : declarations) {
        if (declaration.objective == Objective::satisfy) {
            continue;
        }
        if (optimiser != nullptr && optimiser->objective != declaration.objective) {
            throw InputError(fmt::format("the objective is {} for {}, but {} for {}",
                                         to_text(optimiser->objective), party_name(*optimiser),
                                         to_text(declaration.objective), party_name(declaration)));
        }
        optimiser = &declaration;
    }
    return optimiser != nullptr ? optimiser->objective : Objective::satisfy;
}

void check_declaration(const Declaration& declaration) {
    wire::expect(declaration.objective <= Objective::maximise, "its objective is unknown");
    std::ignore = Address::parse(declaration.party.address);
    wire::expect(declaration.costs.is_well_formed(), "its costs are out of range");
    wire::expect(declaration.constraints <= limits::terms(), "it has too many constraints");
    wire::expect(declaration.duplicates <= declaration.constraints, "it miscounts its constraints");
    IdVector<VariableId, std::size_t> agents(declaration.variables.size());
    for (const std::optional<VariableId> variable : declaration.agents) {
        wire::expect(!variable || (index_of(*variable) < agents.size() && ++agents[*variable] == 1),
                     "its agents do not fit its variables");
    }
    std::set<std::string_view> names;
    for (const VariableId variable : agents.ids()) {
        const Mention& mention = declaration.variables[variable];
        wire::expect(names.insert(mention.name).second, "it repeats a variable");
        wire::expect(mention.owner != declaration.party.name || agents[variable] == 1,
                     "a variable has no agent");
        std::ignore = mention.domain.restore();
    }
}

std::optional<Cost> least_upper_bound(const Declarations& declarations) {
    std::optional<Cost> least;
    for (const Declaration& declaration : declarations) {
        if (declaration.upper_bound && (!least || Cost(*declaration.upper_bound) < *least)) {
            least = Cost(*declaration.upper_bound);
        }
    }
    return least;
}

} // namespace discsp
