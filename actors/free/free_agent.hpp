#pragma once

#include "actors/free/signals.hpp"
#include "actors/free/station_state.hpp"
#include "actors/station/letters.hpp"

#include <caf/typed_event_based_actor.hpp>

#include <memory>
#include <utility>

namespace discsp {

/// A letter from another station is its bytes, which any actor system can carry as it stands.
template <class Messages>
using FreeHandle = typename AgentInterface<Messages>::Handle::template extend<
    caf::reacts_to<caf::put_atom, std::string>, caf::reacts_to<ReadAtom>, caf::reacts_to<TurnAtom>,
    caf::reacts_to<FinishAtom>>;

/// The adapter that makes any agent an ordinary typed actor, which CAF's scheduler runs.
///
/// A handler only has the agent take note of its letter. The first also asks for a turn, which
/// comes after all the letters that are in the mailbox by then.
template <Agent A>
class FreeAgent final : public FreeHandle<typename A::Messages>::base {
public:
    using Messages = typename A::Messages;
    using Handle = FreeHandle<Messages>;
    /// For each agent of the run that has an actor, here or on another host.
    using Peers = IdVector<AgentId, Handle>;

    FreeAgent(caf::actor_config& config, std::shared_ptr<StationState> state,
              std::shared_ptr<const Peers> peers, std::unique_ptr<Driver<A>>* driver)
        : Handle::base(config), state_(std::move(state)), peers_(std::move(peers)),
          driver_(std::move(*driver)),
          out_(state_->run_options().turn_budget, state_->run_options().limits) {
        state_->add_work(1);
    }

private:
    using Behavior = typename Handle::behavior_type;

    Behavior make_behavior() override { return handlers(Messages()); }

    template <Message... Each>
    Behavior handlers(MessageList<Each...> /*protocol*/) {
        return {[this](Letter<Each>& letter) {
                    note([&] {
                        driver_->deliver(letter.from, letter.stamp, std::move(letter.content));
                    });
                }...,
                [this](caf::put_atom /*letter*/, const std::string& bytes) { unpack(bytes); },
                [this](ReadAtom /*acknowledgement*/) { state_->finish_work(); },
                [this](TurnAtom /*signal*/) { take_turn(); },
                [this](FinishAtom /*signal*/) { finish(); }};
    }

    void unpack(const std::string& bytes) {
        state_->attempt([&] {
            wire::Reader reader(bytes);
            auto letter = take_letter<typename Messages::Any>(reader, state_->placement());
            wire::expect(reader.is_at_end() && !state_->is_here(letter.from),
                         "a letter is from the wrong station");
            state_->note_arrival(letter.from);
            this->send((*peers_)[letter.from], ReadAtom::value);
            note([&] { driver_->deliver(std::move(letter)); });
        });
    }

    void note(const std::function<void()>& deliver) {
        if (!state_->is_running()) {
            return;
        }
        state_->attempt(deliver);
        if (std::exchange(wants_turn_, true)) {
            return state_->finish_work();
        }
        if (last_pass_ == state_->pass()) {
            state_->put_off(driver_->self());
            return state_->finish_work();
        }
        this->send(Handle(this), TurnAtom::value); // the letter's count stands for it
    }

    void take_turn() {
        if (!state_->is_running()) {
            return;
        }
        last_pass_ = state_->pass();
        Tally tally;
        state_->attempt([&] { act(tally); });
        state_->note_turn(tally, out_.take_findings());
        if ((wants_turn_ = driver_->is_unfinished())) {
            state_->put_off(driver_->self());
        }
        state_->finish_work();
    }

    void act(Tally& tally) {
        const Limits& limits = state_->run_options().limits;
        do {
            limits.enforce();
            if (driver_->next_cycle() > limits.max_cycles) {
                throw Stopped{Ending::cycle_limit};
            }
            tally.add(driver_->step(out_));
            for (auto& [to, message] : out_.outgoing()) {
                send_letter(to, message);
            }
            if (const std::optional<Verdict> verdict = out_.record().verdict) {
                throw Stopped{ending_of(*verdict)};
            }
        } while (driver_->has_backlog() && !driver_->is_paused() && state_->is_running());
    }

    void send_letter(AgentId to, typename Messages::Any& message) {
        if (state_->run_options().on_message) {
            state_->trace(describe(driver_->self(), to, driver_->stamp().cycle, message));
        }
        const Handle& peer = (*peers_)[to];
        state_->add_work(1);
        if (state_->is_here(to)) {
            return std::visit(
                [&]<Message M>(M& content) {
                    this->send(peer,
                               Letter<M>{driver_->self(), driver_->stamp(), std::move(content)});
                },
                message);
        }
        std::string bytes;
        wire::Writer writer(bytes);
        writer.put(driver_->self());
        writer.put(driver_->stamp());
        writer.put(message);
        state_->note_departure(to);

        this->send(peer, caf::put_atom::value, std::move(bytes));
    }

    void finish() {
        std::vector<Assignment> values;
        Traffic traffic;
        state_->attempt([&] {
            values = driver_->values();
            traffic = driver_->traffic();
        });
        driver_.reset();
        peers_.reset(); // they hold its handle in turn
        state_->hand_in(values, std::move(traffic));
        this->quit();
    }

    std::shared_ptr<StationState> state_;
    std::shared_ptr<const Peers> peers_;
    std::unique_ptr<Driver<A>> driver_;
    Outbox<Messages> out_;
    /// Whether a turn is on its way, or put off. The station sends the first.
    bool wants_turn_ = true;
    std::uint64_t last_pass_ = 0;
};

} // namespace discsp
