#include "actors/parties/party_broker.hpp"

#include "actors/net/door.hpp"
#include "actors/parties/agreement.hpp"
#include "actors/remote/coordinator.hpp"
#include "actors/wire/codec.hpp"
#include "algorithms/auto/stage_settings.hpp"
#include "algorithms/judge.hpp"
#include "algorithms/parts/local_solutions.hpp"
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

Cost total_of(const std::vector<Cost>& shares, Goal::Measure measure) {
    Cost total;
    for (const Cost share : shares) {
        const std::optional<Cost> next =
            measure == Goal::Measure::sum ? total.plus(share) : std::max(total, share);
        if (!next) {
            throw InputError("overflow of the total cost");
        }
        total = *next;
    }
    return total;
}

frame::Announcement settle(const frame::Casting& casting, const Rules& rules,
                           Coordinator& coordinator) {
    const Outcome outcome = coordinator.conduct(casting.charter.seating);
    frame::Announcement result{
        Status::unknown, outcome.ending, outcome.tally, {}, outcome.findings.core};
    if (outcome.ending == Ending::unsatisfiable || result.core) {
        result.status = Status::unsatisfiable;
        return result;
    }
    if (const std::optional<std::vector<Cost>> shares = coordinator.gather_approvals()) {
        const Goal& goal = casting.charter.commons.goal;
        const Cost total = total_of(*shares, goal.measure);
        result.status = status_for(total, outcome.ending, rules, casting.tariff, goal);
        result.cost =
            result.status != Status::unknown ? std::optional(total.number()) : std::nullopt;
    }
    const std::optional<Cost> cost = result.cost ? std::optional(Cost(*result.cost)) : std::nullopt;
    if (const auto bound = final_bound(result.status, outcome.tally, casting.tariff, cost)) {
        result.bound = bound->number();
    }
    if (!result.cost && result.ending == Ending::quiescent) {
        if (!coordinator.limit()) {
            throw std::logic_error("the agents settled on values that a party rejects");
        }
        result.ending = *coordinator.limit();
    }
    return result;
}

automatic::Shape shape_declared(const Declarations& declarations) {
    automatic::Shape shape;
    for (const frame::Declaration& declaration : declarations) {
        shape.actors += declaration.agents.size();
        for (const frame::Mention& variable : declaration.variables) {
            shape.add({.largest_domain = variable.domain.restore()->size()});
        }
    }
    return shape;
}

/// Puts one algorithm in the place of `auto`, and says which and why.
std::string resolve_auto(const automatic::Shape& shape, const Tariff& tariff,
                         SolveOptions& search) {
    if (search.algorithm != "auto" || search.explains) {
        return "";
    }
    automatic::check_settings(search.algorithm, search.settings);
    const automatic::Strategy strategy = automatic::private_strategy_for(shape, tariff);
    search.algorithm = strategy.stages.front().algorithm;
    search.settings = automatic::settings_for(strategy.stages.front(), search.settings);
    return strategy.text();
}

/// A private run has only one search, so that one must give the explanation.
Rules rules_under(const automatic::Shape& shape, const Tariff& tariff, SolveOptions search,
                  std::string& choice) {
    choice = resolve_auto(shape, tariff, search);
    if (search.explains && search.algorithm != "auto" && search.algorithm != "explain") {
        throw InputError("in a private run --explain has its own algorithm; leave out --algorithm");
    }
    const Algorithm& algorithm =
        algorithm_for(search.explains ? "explain" : search.algorithm, tariff);
    refuse_if_gathering(algorithm);
    Rules rules = rules_for(algorithm, search.settings, search);
    refuse_local_solutions_in_private(rules.settings);
    return rules;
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
    std::string choice;
    Rules rules =
        rules_under({}, Tariff::of({}, Objective::satisfy, search.relaxation), search, choice);
    Exchange exchange(options.security);
    GuestList guests(options.parties);
    Coordinator coordinator(rules, "party");
    const Door door(
        exchange, options.address, [&](Arrival arrival) { guests.admit(std::move(arrival)); },
        options.warn);
    options.on_listening(door.address());
    try {
        const Declarations declarations = await_parties(options, guests, coordinator);
        const Clock::time_point start = Clock::now();
        Seating seating{static_cast<std::uint32_t>(declarations.size()), {}};
        frame::Announcement announcement{
            Status::unknown, coordinator.limit().value_or(Ending::quiescent), {}};
        if (!coordinator.limit()) {
            const Tariff tariff = agreed_tariff(declarations, search.relaxation);
            rules = rules_under(shape_declared(declarations), tariff, search, choice);
            coordinator.report_progress_to(relay_progress(search, tariff));
            const IdVector<StationId, frame::Casting> castings =
                cast_parties(declarations, rules, tariff);
            for (const StationId party : castings.ids()) {
                coordinator.tell(party, castings[party]);
            }
            seating = castings.front().charter.seating;
            announcement = settle(castings.front(), rules, coordinator);
        }
        coordinator.tell_all(announcement);
        Answer answer = answer_from(announcement, rules, seating, start);
        answer.choice = choice;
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
