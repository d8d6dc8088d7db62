#include "actors/parties/party.hpp"

#include "actors/parties/agreement.hpp"
#include "actors/parties/broker_call.hpp"
#include "actors/parties/party_broker.hpp"
#include "actors/parties/party_share.hpp"
#include "actors/remote/run_config.hpp"
#include "actors/remote/worker.hpp"
#include "algorithms/engine/local_solutions.hpp"
#include "algorithms/solve/backend/verification.hpp"
#include "problems/local/relaxation.hpp"
#include "problems/support/interruption.hpp"

#include <fmt/core.h>

#include <thread>
#include <utility>

namespace discsp {
namespace {

using namespace std::chrono_literals;

/// All that the others are told of a fault of the party's own.
frame::Failure unexplained_failure() {
    return {"it failed before the search"};
}

/// The party's own failure is what it must report, so one on the way to the broker is dropped.
void take_leave(const std::string& party, const Frame& reason, BrokerCall& call,
                Exchange& exchange) {
    try {
        if (std::optional<Socket> socket =
                call.take(std::holds_alternative<frame::Stop>(reason) ? 100ms : 1s)) {
            Worker worker(exchange, exchange.link(std::move(*socket), Side::caller), {});
            worker.tell_broker(frame::Greeting{party, true});
            worker.say_last(reason);
        }
    } catch (const std::exception&) {
        return;
    }
}

class Party {
public:
    Party(const Problem& part, const JoinOptions& options)
        : part_(part), options_(options), exchange_(options.security), call_(options) {
        id_assignment_.config.placement.stations = 0;
    }

    Answer join() {
        try {
            const frame::Declaration declared = prepare();
            worker_->tell_broker(
                frame::Floor{share_->floor_on(worker_->await<frame::Scale>().scale)});
            id_assignment_ = worker_->await<frame::IdAssignment>();
            start_ = Clock::now();
            std::vector<AgentSetup> setups = set_up();
            report_sharing(declared);
            while (true) {
                take_part(*worker_, std::move(setups));
                id_assignment_ = worker_->await<frame::IdAssignment>();
                earlier_ = std::exchange(latest_, {});
                setups = set_up();
            }
        } catch (const RunOver& end) {
            return answer(end.announcement);
        } catch (const Stopped& stopped) {
            return answer({Status::unknown, stopped.ending, {}});
        } catch (const ConstraintFault& fault) {
            // The others learn that this party is gone, but not which constraint was at fault.
            throw fault.in_terms_of(share_->problem(), share_->network());
        }
    }

private:
    /// What a search ended on.
    struct Offer {
        std::optional<Solution> solution;
        Appraisal appraisal;
    };

    [[nodiscard]] const std::string& name() const { return part_.agents[part_.party.value()]; }

    /// Greets the broker as soon as it answers, and from then on hears whether the run is over.
    void keep_in_touch(std::chrono::milliseconds patience = 0ms) {
        if (worker_) {
            return worker_->keep_watch();
        }
        if (std::optional<Socket> socket = call_.take(patience)) {
            host_ = socket->local_address().host;
            worker_.emplace(exchange_, exchange_.link(std::move(*socket), Side::caller),
                            options_.limits);
            return worker_->tell_broker(frame::Greeting{name()});
        }
        options_.limits.enforce_after_grace(); // a broker that is there should hear of the stop
    }

    frame::Declaration prepare() {
        try {
            const InterruptionScope scope([this] { keep_in_touch(); });
            share_.emplace(part_);
            while (!worker_) {
                keep_in_touch(20ms);
            }
            return declare();
        } catch (const RunOver&) {
            throw;
        } catch (const std::exception&) {
            if (worker_) {
                worker_->say_last(unexplained_failure());
            } else {
                take_leave(name(), unexplained_failure(), call_, exchange_);
            }
            throw;
        }
    }

    frame::Declaration declare() {
        acceptor_.emplace(
            exchange_, options_.listen.value_or(Address{host_, 0}),
            [this](Arrival visit) { worker_->admit(std::move(visit)); }, options_.warn);
        Address own = acceptor_->address();
        if (own.host == "0.0.0.0" || own.host == "::") {
            own.host = host_;
        }
        frame::Declaration declared = share_->declaration(options_.advertise.value_or(own).text());
        if (options_.reveals_graph) {
            declared.scopes = share_->scopes();
        }
        worker_->tell_broker(declared);
        return declared;
    }

    /// Validates the id assignment, and takes the options and the agents from it.
    std::vector<AgentSetup> set_up() {
        const InterruptionScope scope([this] { keep_in_touch(); });
        run_options_ = run_options_in(id_assignment_.config);
        run_options_.hides_checks = true;
        refuse_if_gathering(*run_options_.algorithm);
        refuse_local_solutions_in_private(run_options_.settings);
        RelationCompiler compiler;
        const ReplicaLayout* const layout = run_options_.context->layout.get();
        return layout != nullptr ? share_->take_seats(id_assignment_, *layout, compiler)
                                 : share_->take_roles(id_assignment_, compiler);
    }

    void take_part(Worker& worker, std::vector<AgentSetup> setups) {
        worker.link_up(id_assignment_.config, true);
        options_.on_search();

        StationReport report = worker.run(
            run_options_, setups,
            OwnSystem(OwnSystem::threads_for(setups.size(), options_.threads)).get(), false);
        if (report.failure) {
            std::rethrow_exception(report.failure);
        }
        std::vector<Assignment> values = std::exchange(report.values, {});
        if (id_assignment_.objective_scale.is_optimised) {
            fill_gaps(values);
        }
        // All but the core tells of values.
        findings_ = std::exchange(report.findings, {.core = report.findings.core});
        own_work_.append(std::exchange(report.tally, report.tally.public_part()));
        own_work_.messages = 0; // the broker's total will have them
        worker.tell_broker(std::move(report));
        const std::vector<Assignment> foreign =
            worker.swap_disclosures(PartyShare::disclosures(id_assignment_, values));
        values.insert(values.end(), foreign.begin(), foreign.end());
        auto& [solution, appraisal] = latest_;
        solution = PartyShare::solution(id_assignment_, values);
        if (solution) {
            const InterruptionScope scope([this] { keep_in_touch(); });
            appraisal = share_->appraisal_of(*solution, id_assignment_);
        }
        worker.tell_broker(frame::Approval{appraisal.score});
    }

    /// An optimiser that is stopped early should still have values to offer.
    void fill_gaps(std::vector<Assignment>& values) const {
        std::vector<Assignment> all;
        for (const frame::Role& role : id_assignment_.roles) {
            if (id_assignment_.config.placement.seats[role.id].station ==
                id_assignment_.config.station) {
                all.push_back({role.id, Value{0}});
            }
        }
        values.insert(values.begin(), all.begin(), all.end()); // the last value for a seat counts
    }

    /// It is the others' files that decide who sees this party's variables, so it should know.
    void report_sharing(const frame::Declaration& declared) const {
        IdVector<StationId, std::vector<std::string>> seen(id_assignment_.config.contacts.size());
        for (std::size_t at = 0; at < declared.agents.size(); ++at) {
            for (const StationId party : id_assignment_.roles[at].audience) {
                seen[party].push_back(declared.variables[declared.agents[at].value()].name);
            }
        }
        for (const StationId party : seen.ids()) {
            if (!seen[party].empty() && options_.on_sharing) {
                options_.on_sharing(id_assignment_.config.contacts[party].name, seen[party]);
            }
        }
    }

    [[nodiscard]] Answer answer(const frame::Announcement& announcement) const {
        const auto& [solution, appraisal] = announcement.is_earlier ? earlier_ : latest_;
        wire::expect(!announcement.cost || appraisal.cost,
                     "it announces a solution that this party did not approve");
        Answer result =
            answer_from(announcement, run_options_, id_assignment_.config.placement, start_);
        result.metrics.tally.add(own_work_);
        result.metrics.has_checks = true;
        if (announcement.cost) {
            result.solution = solution;
            result.broken = appraisal.broken;
            if (run_options_.context->layout && announcement.ending == Ending::quiescent) {
                result.solution_set =
                    solution_set_in(findings_, solution.value(), id_assignment_.deciders);
            }
        }
        if (announcement.core) {
            result.explanation->constraints =
                share_->own_constraints(id_assignment_, announcement.core->labels);
        }
        return result;
    }

    const Problem& part_;
    const JoinOptions& options_;
    std::optional<PartyShare> share_;
    Exchange exchange_;
    BrokerCall call_;
    /// These three are set once the broker answers. The host is this end's of that link.
    std::string host_;
    std::optional<Worker> worker_;
    std::optional<Acceptor> acceptor_;
    frame::IdAssignment id_assignment_;
    RunOptions run_options_;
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

void withdraw(const std::string& party, const JoinOptions& options, std::optional<Ending> stopped) {
    Exchange exchange(options.security);
    BrokerCall call(options);
    take_leave(party, stopped ? Frame(frame::Stop{*stopped}) : unexplained_failure(), call,
               exchange);
}

} // namespace discsp
