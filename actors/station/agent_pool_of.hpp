#pragma once

#include "actors/station/agent_actor.hpp"
#include "actors/station/agent_pool.hpp"
#include "actors/station/chunked_vector.hpp"
#include "actors/wire/codec.hpp"

#include <caf/actor_system.hpp>

namespace discsp {

/// The actors of one type of agent, and the letters on their way between them.
template <Agent A>
class CrewOf final : public Crew {
public:
    CrewOf(caf::actor_system& system, const Terms& terms)
        : Crew(system, terms), actors_(count_seats()) {
        for (std::size_t shift = 0; shift < pacer().count_shifts(); ++shift) {
            desks_.push_back({{rules().turn_budget, rules().limits}, {}, {}});
            desks_.back().out.listen_with([this] { return pacer().is_recalled(); });
        }
    }

    void spawn(caf::actor_system& system, std::span<AgentSetup> setups) override {
        for_each_birth<A>(setups, rules(), [&](AgentId id, auto& birth) {
            if (pacer().may_go_on()) {
                actors_[id] = system.spawn<Actor, caf::lazy_init>(&rules(), id, &birth);
                actor(id).mailbox().try_unblock();
                pacer().first_shift().unfinished.push_back(id);
            }
        });
    }

    void hand_out(StationId station, std::string_view letters) override {
        for (wire::Reader reader(letters); !reader.is_at_end();) {
            const auto to = reader.take<AgentId>();
            AnyLetter letter{reader.take<AgentId>(), reader.take<Stamp>(), reader.take<Any>()};
            seating().check_seat(to, here());
            seating().check_seat(letter.from, station);
            wire::expect(static_cast<bool>(actors_[to]), "a letter is for a seat without an actor");
            const auto check = [&](std::string_view /*name*/, const auto& content) {
                seating().check_field(letter.from, content);
            };
            std::visit([&](const auto& message) { for_each_field(message, check); },
                       letter.content);
            send_here(to, std::move(letter), pacer().first_shift());
        }
    }

private:
    using Actor = AgentActor<A>;
    using Any = typename A::Messages::Any;
    using AnyLetter = Letter<Any>;

    /// The typed part of a shift.
    struct alignas(cache_line) Desk {
        Outbox<typename A::Messages> out;
        /// One for each of the shift's addressees.
        Pile<AnyLetter> sent;
        /// What was sent in the round before.
        alignas(cache_line) Pile<AnyLetter> due;
    };

    Actor& actor(AgentId id) { return *caf::actor_cast<Actor*>(actors_[id]); }
    AnyLetter& letter_at(Sorter::Place place) { return desks_[place.shift].due[place.index]; }

    void open_round() override {
        for (Desk& desk : desks_) {
            desk.due.clear();
            std::swap(desk.due, desk.sent);
        }
    }

    void visit(std::span<const Sorter::Visit> visits, std::span<const Sorter::Place> places,
               Shift& shift) override {
        for (std::size_t at = 0; at < visits.size() && pacer().is_running(); ++at) {
            if (constexpr std::size_t ahead = 2; at + 2 * ahead < visits.size()) {
                prefetch(actors_[visits[at + 2 * ahead].agent]);
                prefetch(actor(visits[at + ahead].agent));
            }
            pay(visits[at], places, shift);
        }
    }

    void pay(Sorter::Visit visit, std::span<const Sorter::Place> places, Shift& shift) {
        Actor& host = actor(visit.agent);
        for (std::size_t at = visit.first_letter; at < visit.first_letter + visit.letters; ++at) {
            if (constexpr std::size_t ahead = 12; at + ahead < places.size()) {
                prefetch(letter_at(places[at + ahead]));
            }
            host.post(std::move(letter_at(places[at])));
        }
        host.read_mailbox(shift.thread);
        take_turn(host.driver(), visit.letters, shift);
    }

    void take_turn(Driver<A>& driver, std::uint64_t letters, Shift& shift) {
        Outbox<typename A::Messages>& out = desks_[shift.number].out;
        shift.effort_since_look += letters;
        for (bool has_work = true; has_work && pacer().may_step(shift, driver.next_cycle());) {
            note_step(driver.step(out), out.record(), shift);
            for (auto& [to, message] : out.outgoing()) {
                send(to, {driver.self(), driver.stamp(), std::move(message)}, shift);
            }
            has_work = driver.has_backlog() && !driver.is_paused();
        }
        if (driver.is_unfinished()) {
            shift.unfinished.push_back(driver.self());
        }
    }

    void send(AgentId to, AnyLetter&& letter, Shift& shift) {
        if (rules().on_message) {
            trace(describe(letter.from, to, letter.stamp.cycle, letter.content));
        }
        if (is_here(to)) {
            return send_here(to, std::move(letter), shift);
        }
        wire::Writer(open_letter(to, letter.from, letter.stamp, shift)).put(letter.content);
    }

    /// All crews share one unit, in which GCC soon stops inlining by itself.
    [[gnu::flatten]] void send_here(AgentId to, AnyLetter&& letter, Shift& shift) {
        desks_[shift.number].sent.push_back(std::move(letter));
        shift.addressees.push_back(to);
    }

    void gather_findings(Findings& findings) override {
        for (Desk& desk : desks_) {
            findings.add(desk.out.take_findings());
        }
    }

    void gather_values(std::vector<Assignment>& values) override {
        for (const AgentId id : actors_.ids()) {
            if (actors_[id]) {
                std::ranges::copy(actor(id).driver().values(), std::back_inserter(values));
            }
        }
    }

    /// CAF ends an actor when its last handle goes.
    void end_actors(Traffic& traffic) override {
        for (const AgentId id : actors_.ids()) {
            if (actors_[id] && rules().is_reported) {
                traffic.add(actor(id).driver().traffic());
            }
            actors_[id] = nullptr;
        }
    }

    /// Null for an agent at another station, or in a team that it is not the host of.
    IdVector<AgentId, typename Actor::Handle> actors_;
    std::vector<Desk> desks_;
};

} // namespace discsp
