#include "actors/free/free_station.hpp"

#include "actors/free/free_agent.hpp"
#include "algorithms/protocols/registry.hpp"

#include <caf/actor_system.hpp>
#include <caf/send.hpp>

namespace discsp {
namespace {

using PassOpener = caf::typed_actor<caf::reacts_to<TurnAtom>>;
using Handles = IdVector<AgentId, caf::actor>;

/// CAF goes on with an actor until its mailbox is empty. So an agent that opened the next pass
/// itself might never give its thread back.
PassOpener::behavior_type open_passes(PassOpener::pointer self,
                                      const std::shared_ptr<StationState>& state,
                                      const std::shared_ptr<const Handles>& agents) {
    return {[self, state, agents](TurnAtom /*signal*/) {
        if (!state->has_room()) {
            self->delayed_send(PassOpener(self), std::chrono::milliseconds(1), TurnAtom::value);
            return;
        }
        for (const AgentId id : state->open_pass()) {
            self->send(caf::actor_cast<Signalled>((*agents)[id]), TurnAtom::value);
        }
    }};
}

} // namespace

struct FreeStation::Parts {
    template <Agent A>
    void spawn(caf::actor_system& system, std::span<AgentSetup> setups) {
        using Actor = FreeAgent<A>;
        const auto peers = std::make_shared<typename Actor::Peers>(handles.size());
        introduce = [peers](AgentId id, const caf::actor& handle) {
            (*peers)[id] = caf::actor_cast<typename Actor::Handle>(handle);
        };
        const RunOptions& run_options = state->run_options();
        const AgentFactory<A> make_agent(run_options.settings);
        for_each_birth<A>(setups, run_options, [&](AgentId id, auto& birth) {
            run_options.limits.enforce();
            auto driver =
                std::make_unique<Driver<A>>(id, std::move(birth), make_agent, run_options);
            (*peers)[id] = system.spawn<Actor, caf::lazy_init>(state, peers, &driver);
            handles[id] = caf::actor_cast<caf::actor>((*peers)[id]);
        });
    }

    /// Gives how many there are.
    template <class Signal>
    std::size_t tell_agents(Signal signal) const {
        std::size_t count = 0;
        for (const caf::actor& agent : handles) {
            if (agent) {
                caf::anon_send(caf::actor_cast<Signalled>(agent), signal);
                ++count;
            }
        }
        return count;
    }

    std::shared_ptr<StationState> state;
    Handles handles;
    std::function<void(AgentId, const caf::actor&)> introduce = {};
};

FreeStation::FreeStation(caf::actor_system& system, RunOptions run_options, Placement placement,
                         StationId here, std::span<AgentSetup> setups,
                         StationState::Outlets outlets) {
    const std::size_t seats = std::max(setups.size(), placement.seats.size());
    parts_ = std::make_unique<Parts>(
        Parts{std::make_shared<StationState>(std::move(run_options), std::move(placement), here,
                                             std::move(outlets)),
              Handles(seats)});
    parts_->state->attempt([&] {
        with_agent_type(
            *parts_->state->run_options().algorithm,
            [&]<class A>(std::type_identity<A> /*type*/) { parts_->spawn<A>(system, setups); });
    });
    parts_->state->on_pass_end(
        [opener = system.spawn(open_passes, parts_->state,
                               std::make_shared<const Handles>(parts_->handles))] {
            caf::anon_send(opener, TurnAtom::value);
        });
}

FreeStation::~FreeStation() {
    if (parts_) {
        finish();
    }
}

std::vector<caf::actor> FreeStation::handles() const {
    return parts_->handles;
}

void FreeStation::meet(const std::vector<caf::actor>& handles) {
    wire::expect(handles.size() == parts_->handles.size(), "its actors do not fit the placement");
    for (const AgentId id : parts_->handles.ids()) {
        if (const caf::actor& handle = handles[index_of(id)];
            handle && !parts_->state->is_here(id) && parts_->introduce) {
            parts_->introduce(id, handle);
        }
    }
}

void FreeStation::start() {
    parts_->tell_agents(TurnAtom::value);
    parts_->state->finish_work();
}

StationReport FreeStation::finish() {
    const std::unique_ptr<Parts> parts = std::move(parts_);
    parts->state->stop();
    return parts->state->await_report(parts->tell_agents(FinishAtom::value));
}

} // namespace discsp
