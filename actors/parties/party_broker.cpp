#include "actors/parties/party_broker.hpp"

#include "actors/net/door.hpp"
#include "actors/parties/agreement.hpp"
#include "actors/parties/proceedings.hpp"
#include "actors/parties/programme.hpp"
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
        const auto* const declaration = std::get_if<frame::Declaration>(&arrival.first);
        if (declaration == nullptr) {
            throw InputError("this address is a broker's, and not a node's");
        }
        check_declaration(*declaration);
        const std::string& name = declaration->party.name;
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

Declarations await_parties(const BrokerOptions& options, GuestList& guests,
                           Coordinator& coordinator) {
    Declarations declarations;
    while (declarations.size() < options.parties && !coordinator.limit()) {
        if (std::optional<Arrival> arrival = guests.next()) {
            declarations.add(std::get<frame::Declaration>(std::move(arrival->first)));
            coordinator.add(declarations.back().party, std::move(arrival->link));
            options.on_joined(declarations.back().party.name);
        }
        coordinator.keep_watch();
    }
    return declarations;
}

} // namespace

Answer answer_from(const frame::Announcement& announcement, const Rules& rules,
                   const Seating& seating, Clock::time_point start) {
    Answer answer;
    answer.ending = announcement.ending;
    wire::expect(announcement.status <= Status::unknown, "its status is unknown");
    answer.status = announcement.status;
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
        const Declarations declarations = await_parties(options, guests, coordinator);
        const Clock::time_point start = Clock::now();
        Proceedings proceedings(declarations, coordinator, programme.first);
        if (!coordinator.limit()) {
            const Tariff tariff = agreed_tariff(declarations, search.relaxation);
            programme = programme_for(declarations, tariff, search);
            proceedings.conduct(programme, tariff, search);
        }
        coordinator.tell_all(proceedings.result());
        Answer answer =
            answer_from(proceedings.result(), proceedings.rules(), proceedings.seating(), start);
        answer.choice = programme.choice;
        return answer;
    } catch (const StationLost& lost) {
        const frame::Failure failure{fmt::format("lost {}", lost.what()), false};
        coordinator.tell_all(failure);
        throw NetworkError(failure.message);
    } catch (const std::exception& error) {
        coordinator.tell_all(frame::Failure::of(error));
        throw;
    }
}

} // namespace discsp
