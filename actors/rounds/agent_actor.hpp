#pragma once

#include "actors/rounds/caf_internals.hpp"
#include "actors/station/letters.hpp"

#include <utility>

namespace discsp {

/// The adapter that makes any agent a typed CAF actor. A `RoundScheduler` schedules it.
template <Agent A>
class AgentActor final
    : public UnscheduledActor<typename AgentInterface<typename A::Messages>::Handle> {
public:
    using Messages = typename A::Messages;
    using Handle = typename AgentInterface<Messages>::Handle;

    AgentActor(caf::actor_config& config, const RunOptions* run_options, AgentId id,
               typename Driver<A>::Birth* birth, const AgentFactory<A>* make_agent)
        : UnscheduledActor<Handle>(config),
          driver_(id, std::move(*birth), *make_agent, *run_options) {}

    [[nodiscard]] Driver<A>& driver() { return driver_; }

    void post_letter(Letter<typename Messages::Any>&& letter) {
        std::visit(
            [&]<Message M>(M& message) {
                this->post(Letter<M>{letter.from, letter.stamp, std::move(message)});
            },
            letter.content);
    }

private:
    using Behavior = typename Handle::behavior_type;

    Behavior make_behavior() override { return handlers(Messages()); }

    /// A handler that returns nothing would have CAF prepare an empty reply.
    template <Message... Each>
    Behavior handlers(MessageList<Each...> /*protocol*/) {
        return {[this](Letter<Each>& letter) {
            driver_.deliver(letter.from, letter.stamp, std::move(letter.content));
            return caf::delegated<void>();
        }...};
    }

    Driver<A> driver_;
};

} // namespace discsp
