#include "actors/nodes/node.hpp"

#include "actors/remote/charter.hpp"
#include "actors/remote/worker.hpp"
#include "actors/wire/shipment.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace discsp {
namespace {

void carry_out(frame::Job& job, Worker& worker, std::size_t threads) {
    Rules rules = rules_in(job.charter);
    rules.is_reported = job.is_reported;
    RelationCompiler compiler([&] { return worker.is_abandoned(); });
    std::vector<AgentSetup> setups = unpack_shipment(
        std::exchange(job.shipment, {}), job.charter.seating, job.charter.station, compiler);
    worker.link_up(job.charter, false);
    StationReport report = worker.run(std::move(rules), setups, threads, job.wants_trace);
    if (report.failure) {
        std::rethrow_exception(report.failure);
    }
    worker.tell_broker(std::move(report));
}

} // namespace

struct Node::Session {
    std::string token;
    StationId station{};
    /// Guards `worker`, which the session's thread drops as it ends.
    std::mutex mutex;
    std::unique_ptr<Worker> worker;
    std::jthread thread;

    /// False if the run is over.
    template <class Use>
    bool with_worker(const Use& use) {
        const std::scoped_lock lock(mutex);
        if (worker) {
            use(*worker);
        }
        return worker != nullptr;
    }
};

Node::Node(const Address& address, const Security& security, std::size_t threads, Warn warn)
    : threads_(threads), warn_(std::move(warn)), exchange_(security) {
    door_.emplace(
        exchange_, address, [this](Arrival arrival) { receive(std::move(arrival)); }, warn_);
}

Node::~Node() {
    is_stopping_ = true;
    door_.reset();
    for (Session& session : sessions_) {
        session.with_worker([](Worker& worker) { worker.abandon(); });
    }
}

void Node::receive(Arrival arrival) {
    sessions_.remove_if(
        [](Session& session) { return !session.with_worker([](const Worker& /*worker*/) {}); });
    if (const auto* const visit = std::get_if<frame::Visit>(&arrival.first)) {
        const auto host = std::ranges::find_if(sessions_, [&](const Session& session) {
            return session.token == visit->token && session.station == visit->to;
        });
        if (host != sessions_.end()) {
            host->with_worker([&](Worker& worker) { worker.admit(std::move(arrival)); });
        }
        return;
    }
    auto* const job = std::get_if<frame::Job>(&arrival.first);
    if (job == nullptr) {
        throw InputError("this address is a node's, and not a broker's");
    }
    Session& session = sessions_.emplace_back();
    session.token = job->charter.token;
    session.station = job->charter.station;
    session.worker = std::make_unique<Worker>(exchange_, std::move(arrival.link), Limits());
    try {
        session.thread = std::jthread([this, &session, order = std::move(*job)]() mutable {
            serve(session, std::move(order));
        });
    } catch (...) {
        sessions_.pop_back();
        throw;
    }
}

void Node::serve(Session& session, frame::Job job) const {
    Worker& worker = *session.worker;
    try {
        carry_out(job, worker, threads_);
    } catch (const ConstraintFault& fault) {
        worker.tell_broker(frame::Fault{fault.constraint, fault.tuple, fault.what()});
    } catch (const std::exception& error) {
        warn_(fmt::format("dropped a run: {}", error.what()));
        if (!is_stopping_) {
            worker.tell_broker(frame::Failure{error.what(), false});
        }
    }
    worker.await_hang_up();
    const std::scoped_lock lock(session.mutex);
    session.worker.reset();
}

} // namespace discsp
