#include "actors/rounds/agent_pool_of.hpp"
#include "algorithms/protocols/registry.hpp"

namespace discsp {

std::shared_ptr<AgentPool> AgentPool::create(caf::actor_system& system, const Terms& terms) {
    std::shared_ptr<AgentPool> pool;
    with_agent_type(*terms.run_options.algorithm, [&]<class A>(std::type_identity<A> /*type*/) {
        pool = std::make_shared<AgentPoolOf<A>>(system, terms);
    });
    return pool;
}

} // namespace discsp
