#include "actors/station/agent_pool_of.hpp"
#include "algorithms/protocols/registry.hpp"

namespace discsp {

std::shared_ptr<Crew> Crew::create(caf::actor_system& system, const Terms& terms) {
    std::shared_ptr<Crew> crew;
    with_agent_type(*terms.rules.algorithm, [&]<class A>(std::type_identity<A> /*type*/) {
        crew = std::make_shared<CrewOf<A>>(system, terms);
    });
    return crew;
}

} // namespace discsp
