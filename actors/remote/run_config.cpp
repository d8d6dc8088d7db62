#include "actors/remote/run_config.hpp"

#include "actors/net/socket.hpp"
#include "actors/wire/codec.hpp"
#include "algorithms/protocols/catalogue.hpp"
#include "algorithms/solve/backend/execute.hpp"
#include "algorithms/agent/replicas/replica_layout.hpp"

#include <fmt/core.h>

#include <random>
#include <tuple>

namespace discsp {

frame::Charter draw_up_charter(const Rules& rules, IdVector<StationId, frame::Contact> contacts,
                               Seating seating) {
    seating.speakers =
        rules.commons->forum ? static_cast<std::uint32_t>(rules.commons->forum->speakers()) : 0;
    std::random_device entropy;
    return {fmt::format("{:08x}{:08x}{:08x}{:08x}", entropy(), entropy(), entropy(), entropy()),
            StationId{0},
            std::move(contacts),
            std::move(seating),
            std::string(rules.algorithm->name),
            rules.settings.values(),
            rules.seed,
            rules.batching,
            rules.turn_budget,
            rules.limits.max_cycles,
            *rules.commons};
}

Rules rules_in(const frame::Charter& charter) {
    charter.seating.check_itself();
    charter.seating.check(charter.commons);
    wire::expect(charter.contacts.size() == charter.seating.stations &&
                     index_of(charter.station) < charter.contacts.size(),
                 "its stations do not add up");
    for (const frame::Contact& contact : charter.contacts) {
        std::ignore = Address::parse(contact.address);
    }
    wire::expect(charter.turn_budget > 0, "turns have no budget");
    SolveOptions options;
    options.seed = charter.seed;
    options.batching = charter.batching;
    options.turn_budget = charter.turn_budget;
    options.limits.max_cycles = charter.max_cycles;
    Rules rules = rules_for(find_protocol(charter.algorithm), charter.settings, options);
    Commons commons = charter.commons;
    wire::expect(commons.agenda
                     ? rules.algorithm->procedure != nullptr && commons.agenda->is_well_formed()
                     : rules.algorithm->procedure == nullptr && charter.seating.speakers == 0,
                 "its agenda does not fit its algorithm");
    if (commons.agenda) {
        commons.forum = std::make_shared<const Forum>(*commons.agenda,
                                                      rules.algorithm->procedure(rules.settings));
        charter.seating.check(*commons.forum);
    }
    rules.commons = std::make_shared<const Commons>(std::move(commons));
    return rules;
}

void raise(const frame::Failure& failure, const std::string& prefix) {
    if (failure.is_bad_input) {
        throw InputError(prefix + failure.message);
    }
    throw NetworkError(prefix + failure.message);
}

} // namespace discsp
