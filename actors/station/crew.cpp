#include "actors/station/crew.hpp"

#include "actors/station/agent_actor.hpp"
#include "algorithms/registry.hpp"

#include <caf/actor_system.hpp>
#include <caf/send.hpp>

namespace discsp {
namespace {

template <Agent A>
class CrewOf final : public Crew, public std::enable_shared_from_this<CrewOf<A>> {
public:
    CrewOf(Rules rules, std::size_t agents) : Crew(std::move(rules), agents) {
        directory_.agents.resize(agents);
    }

    void spawn(caf::actor_system& system, std::span<AgentSetup> setups,
               StationHandle station) override {
        directory_.station = std::move(station);
        for (AgentSetup& setup : setups) {
            if (!may_go_on()) {
                return;
            }
            const AgentId id = setup.problem.self();
            directory_.agents[id] = system.spawn<AgentActor<A>, caf::lazy_init>(
                this->shared_from_this(), &directory_, &setup);
        }
    }

    /// Sent anonymously, a turn joins the back of the scheduler's queue. A host application's own
    /// actors therefore get to run in every round.
    void give_turns(std::span<const AgentId> agents) override {
        for (const AgentId agent : agents) {
            caf::anon_send(directory_.agents[agent], YourTurn{});
        }
    }

    std::size_t dismiss() override {
        std::size_t count = 0;
        for (const auto& agent : directory_.agents) {
            if (agent) {
                caf::anon_send(agent, Dismissal{});
                ++count;
            }
        }
        return count;
    }

    void disband() override { directory_.agents = {}; }

private:
    Directory<typename A::Messages> directory_;
};

} // namespace

std::shared_ptr<Crew> Crew::create(Rules rules, std::size_t agents) {
    std::shared_ptr<Crew> crew;
    with_agent_type(*rules.algorithm, [&]<class A>(std::type_identity<A> /*type*/) {
        crew = std::make_shared<CrewOf<A>>(std::move(rules), agents);
    });
    return crew;
}

} // namespace discsp
