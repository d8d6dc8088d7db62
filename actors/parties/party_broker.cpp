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

/// Decides, on the acceptor's thread, who gets in. A caller who does not leaves the run unharmed.
class Admissions {
public:
    explicit Admissions(std::size_t places) : places_(places) {}

    void admit(Arrival arrival) {
        auto* const greeting = std::get_if<frame::Greeting>(&arrival.first);
        if (greeting == nullptr) {
            throw InputError("this address is a broker's, and not a node's");
        }
        if (greeting->is_leaving) {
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
    BlockingQueue<Arrival> admitted_;
};

void await_parties(const BrokerOptions& options, Admissions& admissions, Coordinator& coordinator) {
    while (coordinator.contacts().size() < options.parties && !coordinator.limit()) {
        if (std::optional<Arrival> arrival = admissions.next()) {
            const auto& greeting = std::get<frame::Greeting>(arrival->first);
            coordinator.add({greeting.party, ""}, std::move(arrival->link));
            if (!greeting.is_leaving) {
                options.on_joined(greeting.party);
            }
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
void tell_everyone(const frame::Failure& failure, const BrokerOptions& options,
                   Admissions& admissions, const Coordinator& coordinator, const Limits& limits) {
    coordinator.tell_all(failure);
    const Clock::time_point end = Clock::now() + std::chrono::seconds(1);
    for (std::size_t told = coordinator.contacts().size();
         told < options.parties && Clock::now() < end && !limits.reached();) {
        if (const std::optional<Arrival> late = admissions.next()) {
            late->link->send(failure);
            ++told;
        }
    }
}

} // namespace

Answer answer_from(const frame::Announcement& announcement, const RunOptions& run_options,
                   const Placement& placement, Clock::time_point start) {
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
    answer.algorithm = run_options.algorithm != nullptr ? run_options.algorithm->name : "none";
    answer.runtime = "actors";
    answer.seed = run_options.seed;
    answer.metrics = {placement.stations,
                      placement.replica_count > 0 ? placement.replica_count + 1
                                                  : placement.seats.size(),
                      announcement.tally,
                      {},
                      {},
                      seconds_since(start)};
    answer.metrics.has_checks = false;
    return answer;
}

Answer broker_parties(const BrokerOptions& options, const SolveOptions& search) {
    // Until the parties say whether they have costs, this only shows that the options make sense.
    Stages stages =
        stages_for({}, ObjectiveScale::of({}, Objective::satisfy, search.relaxation), search);
    Exchange exchange(options.security);
    Admissions admissions(options.parties);
    Coordinator coordinator(stages.first, "party");
    const Acceptor acceptor(
        exchange, options.address, [&](Arrival arrival) { admissions.admit(std::move(arrival)); },
        options.warn);
    options.on_listening(acceptor.address());
    try {
        Declarations declarations;
        PrivateBackend backend(declarations, coordinator, stages.first);
        Clock::time_point start = Clock::now();
        try {
            await_parties(options, admissions, coordinator);
            declarations = checked(coordinator.gather_declarations(), coordinator);
            start = Clock::now();
            ObjectiveScale objective_scale =
                agreed_objective_scale(declarations, search.relaxation);
            objective_scale.floor = coordinator.gather_floors(objective_scale.scale);
            stages = coordinator.while_watching(
                [&] { return stages_for(declarations, objective_scale, search); });
            backend.conduct(stages, objective_scale, search);
        } catch (const Stopped& stopped) {
            backend.stop(stopped.ending);
        }
        coordinator.tell_all(backend.result());
        Answer answer =
            answer_from(backend.result(), backend.run_options(), backend.placement(), start);
        answer.choice = stages.choice;
        answer.metrics.agents = coordinator.contacts().size();
        return answer;
    } catch (const StationLost& lost) {
        const frame::Failure failure{fmt::format("lost {}", lost.what()), false};
        tell_everyone(failure, options, admissions, coordinator, search.limits);
        throw NetworkError(failure.message);
    } catch (const std::exception& error) {
        tell_everyone(frame::Failure::of(error), options, admissions, coordinator, search.limits);
        throw;
    }
}

} // namespace discsp
