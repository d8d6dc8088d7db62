#pragma once

#include "actors/station/signals.hpp"

#include <caf/typed_event_based_actor.hpp>

#include <utility>

namespace discsp {

/// The adapter that makes any agent a typed CAF actor. A `RoundScheduler` schedules it.
template <Agent A>
class AgentActor final : public AgentInterface<typename A::Messages>::Handle::base {
public:
    using Messages = typename A::Messages;
    using Handle = typename AgentInterface<Messages>::Handle;

    AgentActor(caf::actor_config& config, const RunOptions* run_options, AgentId id,
               typename Driver<A>::Birth* birth, const AgentFactory<A>* make_agent)
        : Handle::base(config), driver_(id, std::move(*birth), *make_agent, *run_options) {}

    [[nodiscard]] Driver<A>& driver() { return driver_; }

    /// Unlike `send`, it does not hand the actor to CAF's scheduler. Only the thread that will run
    /// the actor calls it, so the letter can skip the mailbox's atomic entrance.
    void post(Letter<typename Messages::Any>&& letter) {
        std::visit(
            [&]<Message M>(M& message) {
                this->get_normal_queue().push_back(caf::make_mailbox_element(
                    nullptr, caf::make_message_id(), {},
                    Letter<M>{letter.from, letter.stamp, std::move(message)}));
            },
            letter.content);
    }

    /// Runs the handler of each letter, and throws what it throws. `resume` would also take a lock
    /// for CAF's logger and read the clock for its streams, which is more than most turns cost.
    [[gnu::flatten]] void read_mailbox(caf::execution_unit* thread) {
        this->activate(thread);
        while (const caf::mailbox_element_ptr letter = this->get_normal_queue().take_front()) {
            this->consume(*letter);
        }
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
