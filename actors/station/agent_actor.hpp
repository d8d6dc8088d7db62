#pragma once

#include "actors/station/crew.hpp"
#include "actors/station/signals.hpp"
#include "algorithms/run/driver.hpp"

#include <caf/typed_event_based_actor.hpp>

#include <memory>
#include <utility>

namespace discsp {

/// What the actors of one protocol need to reach each other. It is fixed while they run.
template <class Messages>
struct Directory {
    /// Null for an agent at another station, or in a team that it is not the host of.
    IdVector<AgentId, typename AgentInterface<Messages>::Handle> agents;
    StationHandle station;
};

/// The adapter that makes any agent a typed CAF actor.
template <Agent A>
class AgentActor final : public AgentInterface<typename A::Messages>::Handle::base {
public:
    using Messages = typename A::Messages;
    using Handle = typename AgentInterface<Messages>::Handle;
    using Behavior = typename Handle::behavior_type;

    /// `directory` belongs to `crew`.
    AgentActor(caf::actor_config& config, std::shared_ptr<Crew> crew,
               const Directory<Messages>* directory, AgentId id, typename Driver<A>::Birth* birth)
        : Handle::base(config), crew_(std::move(crew)), directory_(directory),
          driver_(id, std::move(*birth), crew_->rules()),
          out_(crew_->rules().turn_budget, crew_->rules().limits) {
        out_.listen_with([this] { return !this->mailbox().empty(); });
        ask_for_turn();
    }

private:
    Behavior make_behavior() override { return handlers(Messages()); }

    template <Message... Each>
    Behavior handlers(MessageList<Each...> /*protocol*/) {
        return {
            [this](Letter<Each>& letter) { handle([&] { read(letter); }); }...,
            [this](YourTurn /*signal*/) { handle([&] { take_turn(); }); },
            [this](Dismissal /*signal*/) {
                this->send(directory_->station,
                           Farewell{driver_.values(), out_.take_findings(), driver_.traffic()});
                this->quit();
            },
        };
    }

    /// Whatever happens in `work`, the round must still come to its end.
    template <class Work>
    void handle(const Work& work) {
        try {
            work();
        } catch (const Stopped& stopped) {
            crew_->pacer().halt(stopped.ending);
        } catch (...) {
            crew_->pacer().fail(std::current_exception());
        }
        if (crew_->pacer().settle()) {
            this->send(directory_->station, RoundOver{});
        }
    }

    /// Reading mail takes time too, so a run that has ended drops it.
    template <Message M>
    void read(Letter<M>& letter) {
        constexpr std::uint8_t between_looks = 64;
        if (++letters_read_ % between_looks == 0 ? !crew_->may_go_on()
                                                 : !crew_->pacer().is_running()) {
            return;
        }
        driver_.deliver(letter.from, letter.stamp, std::move(letter.content));
        ask_for_turn();
    }

    void ask_for_turn() {
        if (!std::exchange(is_waiting_, true)) {
            crew_->pacer().ask_for_turn(driver_.self());
        }
    }

    void take_turn() {
        is_waiting_ = false;
        for (bool has_work = true; has_work && crew_->may_go_on();) {
            if (driver_.next_cycle() > crew_->rules().limits.max_cycles) {
                return crew_->pacer().halt(Ending::cycle_limit);
            }
            step();
            has_work = driver_.has_backlog() && !driver_.is_paused();
        }
        if (driver_.is_unfinished()) {
            ask_for_turn();
        }
    }

    void step() {
        Pacer& pacer = crew_->pacer();
        pacer.count(driver_.step(out_));
        if (crew_->takes_snapshots()) {
            crew_->note_turn(driver_.self(), out_);
        }
        const Stamp stamp = driver_.stamp();
        if (const std::optional<Verdict> verdict = out_.record().verdict) {
            pacer.halt(ending_of(*verdict));
        }
        if (crew_->rules().on_message) {
            for (const auto& outgoing : out_.outgoing()) {
                crew_->trace(describe(driver_.self(), outgoing.to, stamp.cycle, outgoing.message));
            }
        }
        for (auto& outgoing : out_.outgoing()) {
            if (directory_->agents[outgoing.to]) {
                std::visit([&](auto& message) { post(outgoing.to, stamp, std::move(message)); },
                           outgoing.message);
            } else {
                crew_->hold_for_envelope(outgoing.to, driver_.self(), stamp, outgoing.message);
            }
        }
    }

    template <Message M>
    void post(AgentId to, Stamp stamp, M message) {
        crew_->pacer().expect(1);
        this->send(directory_->agents[to], Letter<M>{driver_.self(), stamp, std::move(message)});
    }

    std::shared_ptr<Crew> crew_;
    const Directory<Messages>* directory_;
    Driver<A> driver_;
    Outbox<Messages> out_;
    bool is_waiting_ = false;
    std::uint8_t letters_read_ = 0;
};

} // namespace discsp
