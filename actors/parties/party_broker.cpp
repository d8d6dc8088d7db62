#include "actors/parties/party_broker.hpp"

#include "actors/net/acceptor.hpp"
#include "actors/parties/agreement.hpp"
#include "actors/parties/private_backend.hpp"
#include "actors/parties/stages.hpp"
#include "actors/remote/coordinator.hpp"
#include "actors/wire/codec.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <set>

namespace discsp {
namespace {

/// Decides, on the door's thread, who gets in. A caller who does not leaves the run unharmed.
class GuestList {
public:
    explicit GuestList(std::size_t places) : places_(places) {}

    void admit(Arrival arrival) {
        auto* const greeting = std::get_if<frame::Greeting>(&arrival.first);
        if (greeting == nullptr) {
            throw InputError("this address is a broker's, and not a node's");
        }
        if (greeting->has_failed) {
            greeting->party = arrival.link->certified_name().value_or(greeting->party);
        }
        const std::string& name = greeting->party;
        if (const auto certified = arrival.link->certified_name();
            certified && *certified != name) {
            throw InputError(fmt::format("the party is called {}, but its certificate is for {}",
                                         in_quotes(name), in_quotes(*certified)));
        }
        if (names_.contains(name)) {
            throw InputError(fmt::format("a party called {} has joined already", in_quotes(name)));
        }
        if (names_.size() == places_) {
            throw InputError(
                fmt::format("the run is full: its broker was told --parties {}", places_));
        }
        names_.insert(name);
        admitted_.push(std::move(arrival));
    }

    std::optional<Arrival> next() { return admitted_.pop(); }

private:
    std::size_t places_;
    std::set<std::string> names_;
    Mailbox<Arrival> admitted_;
};

void await_parties(const BrokerOptions& options, GuestList& guests, Coordinator& coordinator) {
    while (coordinator.contacts().size() < options.parties && !coordinator.limit()) {
        if (std::optional<Arrival> arrival = guests.next()) {
            const auto& greeting = std::get<frame::Greeting>(arrival->first);
            const StationId party = coordinator.add({greeting.party, ""}, std::move(arrival->link));
            if (greeting.has_failed) {
                throw coordinator.lost(party, failed_to_prepare);
            }
            options.on_joined(greeting.party);
        }
        coordinator.keep_watch();
    }
    if (coordinator.limit()) {
        throw Stopped{*coordinator.limit()};
    }
}

Declarations checked(Declarations declarations, const Coordinator& coordinator) {
    for (const StationId party : declarations.ids()) {
        try {
            wire::expect(declarations[party].party.name == coordinator.contacts()[party].name,
                         "it has changed its name");
            check_declaration(declarations[party]);
        } catch (const wire::Malformed& error) {
            throw coordinator.lost(party, error.what());
        }
    }
    return declarations;
}

/// Parties are often started together, and one that came a moment late would find no broker to
/// tell it that the run has failed.
void tell_everyone(const frame::Failure& failure, const BrokerOptions& options, GuestList& guests,
                   const Coordinator& coordinator, const Limits& limits) {
    coordinator.tell_all(failure);
    const Clock::time_point end = Clock::now() + std::chrono::seconds(1);
    for (std::size_t told = coordinator.contacts().size();
         told < options.parties && Clock::now() < end && !limits.reached();) {
        if (const std::optional<Arrival> late = guests.next()) {
            late->link->send(failure);
            ++told;
        }
    }
}

} // namespace

Answer answer_from(const frame::Announcement& announcement, const Rules& rules,
                   const Seating& seating, Clock::time_point start) {
    Answer answer;
    answer.ending = announcement.ending;
    wire::expect(announcement.status <= Status::unknown, "its status is unknown");
    answer.status = announcement.status;
    answer.is_limited_by_rounding = announcement.is_limited_by_rounding;
    if (announcement.cost) {
        answer.cost = Cost(*announcement.cost);
    }
    if (announcement.bound) {
        answer.bound = Cost(*announcement.bound);
    }
    if (const std::optional<Core>& core = announcement.core) {
        answer.explanation = Explanation{{}, core->labels.size(), core->is_minimal};
    }
    answer.algorithm = rules.algorithm != nullptr ? rules.algorithm->name : "none";
    answer.runtime = "actors";
    answer.seed = rules.seed;
    answer.metrics = {seating.stations,
                      seating.speakers > 0 ? seating.speakers + 1 : seating.seats.size(),
                      announcement.tally,
                      {},
                      {},
                      seconds_since(start)};
    answer.metrics.has_checks = false;
    return answer;
}

Answer broker_parties(const BrokerOptions& options, const SolveOptions& search) {
    // Until the parties say whether they have costs, this only shows that the options make sense.
    Programme programme =
        programme_for({}, Tariff::of({}, Objective::satisfy, search.relaxation), search);
    Exchange exchange(options.security);
    GuestList guests(options.parties);
    Coordinator coordinator(programme.first, "party");
    const Door door(
        exchange, options.address, [&](Arrival arrival) { guests.admit(std::move(arrival)); },
        options.warn);
    options.on_listening(door.address());
    try {
        Declarations declarations;
        Proceedings proceedings(declarations, coordinator, programme.first);
        Clock::time_point start = Clock::now();
        try {
            await_parties(options, guests, coordinator);
            declarations = checked(coordinator.gather_declarations(), coordinator);
            start = Clock::now();
            Tariff tariff = agreed_tariff(declarations, search.relaxation);
            tariff.floor = coordinator.gather_floors(tariff.scale);
            programme = coordinator.while_watching(
                [&] { return programme_for(declarations, tariff, search); });
            proceedings.conduct(programme, tariff, search);
        } catch (const Stopped& stopped) {
            proceedings.stop(stopped.ending);
        }
        coordinator.tell_all(proceedings.result());
        Answer answer =
            answer_from(proceedings.result(), proceedings.rules(), proceedings.seating(), start);
        answer.choice = programme.choice;
        answer.metrics.agents = coordinator.contacts().size();
        return answer;
    } catch (const StationLost& lost) {
        const frame::Failure failure{fmt::format("lost {}", lost.what()), false};
        tell_everyone(failure, options, guests, coordinator, search.limits);
        throw NetworkError(failure.message);
    } catch (const std::exception& error) {
        tell_everyone(frame::Failure::of(error), options, guests, coordinator, search.limits);
        throw;
    }
}

} // namespace discsp
