#include "actors/parties/party.hpp"

#include "actors/parties/agreement.hpp"
#include "actors/parties/party_broker.hpp"
#include "actors/parties/party_share.hpp"
#include "actors/remote/charter.hpp"
#include "actors/remote/worker.hpp"
#include "algorithms/judge.hpp"
#include "algorithms/parts/local_solutions.hpp"
#include "problems/relaxation.hpp"

#include <fmt/core.h>

#include <thread>
#include <utility>

namespace discsp {
namespace {

/// Nothing if a limit comes first.
std::optional<Socket> reach_broker(const JoinOptions& options) {
    const Clock::time_point start = Clock::now();
    const auto is_stopping = [&] { return options.limits.reached().has_value(); };
    for (bool has_warned = false; !is_stopping();) {
        try {
            return Socket::dial(options.broker, is_stopping);
        } catch (const NetworkError& error) {
            const std::string trouble = fmt::format("cannot reach the broker at {}: {}",
                                                    options.broker.text(), error.what());
            if (seconds_since(start) >= options.wait_seconds && !is_stopping()) {
                throw NetworkError(trouble);
            }
            if (!std::exchange(has_warned, true)) {
                options.warn(
                    fmt::format("{}; trying for up to {} s", trouble, options.wait_seconds));
            }
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
    return std::nullopt;
}

class Party {
public:
    Party(const Problem& part, const JoinOptions& options)
        : options_(options), share_(part), exchange_(options.security) {
        casting_.charter.seating.stations = 0;
    }

    Answer join() {
        std::optional<Socket> socket = reach_broker(options_);
        if (!socket) {
            return answer(
                {Status::unknown, options_.limits.reached().value_or(Ending::interrupted), {}});
        }
        const std::string host = socket->local_address().host;
        Worker worker(exchange_, exchange_.link(std::move(*socket), Side::caller), options_.limits);
        const Door door(
            exchange_, options_.listen.value_or(Address{host, 0}),
            [&](Arrival visit) { worker.admit(std::move(visit)); }, options_.warn);
        Address own = door.address();
        if (own.host == "0.0.0.0" || own.host == "::") {
            own.host = host;
        }
        frame::Declaration declared = share_.declaration(options_.advertise.value_or(own).text());
        if (options_.reveals_graph) {
            declared.scopes = share_.scopes();
        }
        worker.tell_broker(declared);
        try {
            casting_ = worker.await<frame::Casting>();
            start_ = Clock::now();
            std::vector<AgentSetup> setups = set_up();
            report_sharing(declared);
            while (true) {
                take_part(worker, std::move(setups));
                casting_ = worker.await<frame::Casting>();
                earlier_ = std::exchange(latest_, {});
                setups = set_up();
            }
        } catch (const RunOver& end) {
            return answer(end.announcement);
        } catch (const ConstraintFault& fault) {
            // The others learn that this party is gone, but not which constraint was at fault.
            throw fault.in_terms_of(share_.problem(), share_.network());
        }
    }

private:
    /// What a search ended on.
    struct Offer {
        std::optional<Solution> solution;
        Appraisal appraisal;
    };

    /// Validates the casting, and takes the rules and the agents from it.
    std::vector<AgentSetup> set_up() {
        rules_ = rules_in(casting_.charter);
        rules_.hides_checks = true;
        refuse_if_gathering(*rules_.algorithm);
        refuse_local_solutions_in_private(rules_.settings);
        RelationCompiler compiler([&] { return options_.limits.reached().has_value(); });
        const Forum* const forum = rules_.commons->forum.get();
        return forum != nullptr ? share_.take_seats(casting_, *forum, compiler)
                                : share_.take_roles(casting_, compiler);
    }

    void take_part(Worker& worker, std::vector<AgentSetup> setups) {
        worker.link_up(casting_.charter, true);

        StationReport report = worker.run(rules_, setups, options_.threads, false);
        if (report.failure) {
            std::rethrow_exception(report.failure);
        }
        std::vector<Assignment> values = std::exchange(report.values, {});
        if (casting_.tariff.is_optimised) {
            fill_gaps(values);
        }
        // All but the core tells of values.
        findings_ = std::exchange(report.findings, {.core = report.findings.core});
        own_work_.append(std::exchange(report.tally, report.tally.public_part()));
        own_work_.messages = 0; // the broker's total will have them
        worker.tell_broker(std::move(report));
        const std::vector<Assignment> foreign =
            worker.swap_disclosures(PartyShare::disclosures(casting_, values));
        values.insert(values.end(), foreign.begin(), foreign.end());
        auto& [solution, appraisal] = latest_;
        solution = PartyShare::solution(casting_, values);
        if (solution) {
            appraisal = appraise(share_.problem(), *solution, casting_.tariff.relaxation);
        }
        worker.tell_broker(appraisal.cost ? frame::Approval{appraisal.cost->number()}
                                          : frame::Approval{});
    }

    /// An optimiser that is stopped early should still have values to offer.
    void fill_gaps(std::vector<Assignment>& values) const {
        std::vector<Assignment> all;
        for (const frame::Role& role : casting_.roles) {
            if (casting_.charter.seating.seats[role.id].station == casting_.charter.station) {
                all.push_back({role.id, Value{0}});
            }
        }
        values.insert(values.begin(), all.begin(), all.end()); // the last value for a seat counts
    }

    /// It is the others' files that decide who sees this party's variables, so it should know.
    void report_sharing(const frame::Declaration& declared) const {
        IdVector<StationId, std::vector<std::string>> seen(casting_.charter.contacts.size());
        for (std::size_t at = 0; at < declared.agents.size(); ++at) {
            for (const StationId party : casting_.roles[at].audience) {
                seen[party].push_back(declared.variables[declared.agents[at].value()].name);
            }
        }
        for (const StationId party : seen.ids()) {
            if (!seen[party].empty() && options_.on_sharing) {
                options_.on_sharing(casting_.charter.contacts[party].name, seen[party]);
            }
        }
    }

    [[nodiscard]] Answer answer(const frame::Announcement& announcement) const {
        const auto& [solution, appraisal] = announcement.is_earlier ? earlier_ : latest_;
        wire::expect(!announcement.cost || appraisal.cost,
                     "it announces a solution that this party did not approve");
        Answer result = answer_from(announcement, rules_, casting_.charter.seating, start_);
        result.metrics.tally.add(own_work_);
        result.metrics.has_checks = true;
        if (announcement.cost) {
            result.solution = solution;
            result.broken = appraisal.broken;
            if (rules_.commons->forum && announcement.ending == Ending::quiescent) {
                result.solution_set =
                    solution_set_in(findings_, solution.value(), casting_.deciders);
            }
        }
        if (announcement.core) {
            result.explanation->constraints =
                share_.own_constraints(casting_, announcement.core->labels);
        }
        return result;
    }

    const JoinOptions& options_;
    PartyShare share_;
    Exchange exchange_;
    frame::Casting casting_;
    Rules rules_;
    Clock::time_point start_ = Clock::now();
    Tally own_work_;
    Findings findings_;
    Offer latest_;
    Offer earlier_;
};

} // namespace

Answer join_parties(const Problem& part, const JoinOptions& options) {
    return Party(part, options).join();
}

} // namespace discsp
