#include "actors/remote/coordinator.hpp"

#include "actors/remote/run_config.hpp"
#include "actors/wire/codec.hpp"
#include "problems/local/network.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace discsp {
namespace {

using namespace std::chrono_literals;

/// How long a stopped run waits for its stations' last words.
constexpr std::chrono::milliseconds last_words = 2s;

void expect_nothing(StationId /*from*/, const Frame& /*frame*/) {
    throw wire::Malformed("it is out of turn");
}

} // namespace

StationId Coordinator::add(frame::Contact contact, LinkPtr link) {
    const StationId station = contacts_.add(std::move(contact));
    declarations_.add(std::nullopt);
    approvals_.add(std::nullopt);
    link->listen([this, station](LinkNews news) {
        inbox_.push({station, std::move(news)});
        return true;
    });
    return links_.add(std::move(link));
}

void Coordinator::tell_all(const Frame& frame) const {
    for (const LinkPtr& link : links_) {
        link->send(frame);
    }
}

std::vector<StationId> Coordinator::silent_stations() const {
    std::vector<StationId> silent;
    for (const StationId station : links_.ids()) {
        if (links_[station]->is_silent()) {
            silent.push_back(station);
        }
    }
    return silent;
}

StationLost Coordinator::lost(StationId station, const std::string& why) const {
    return {station, fmt::format("{} {}: {}", noun_, contacts_[station].name, why)};
}

/// Takes at most one piece of news, and gives `on_frame` any frame that is not an aside.
template <class Step>
void Coordinator::hear(const Step& on_frame, std::chrono::milliseconds patience) {
    if (!limit_) {
        limit_ = run_options_.limits.reached();
        limit_time_ = Clock::now();
    }
    std::optional<Heard> heard = inbox_.pop(patience);
    if (!heard) {
        return;
    }
    if (const Closed* const closed = std::get_if<Closed>(&heard->news)) {
        throw lost(heard->from, closed->why);
    }
    Frame* const frame = std::get_if<Frame>(&heard->news);
    try {
        if (frame == nullptr) {
            ++openings_;
        } else if (!is_aside(heard->from, *frame)) {
            on_frame(heard->from, *frame);
        }
    } catch (const wire::Malformed& error) {
        throw lost(heard->from, error.what());
    }
}

/// Deals with the frames that may come at any time.
bool Coordinator::is_aside(StationId from, Frame& frame) {
    if (const auto* const report = std::get_if<frame::PeerLost>(&frame)) {
        wire::expect(index_of(report->peer) < contacts_.size(), "it names an unknown station");
        const std::string why = fmt::format("{}, says {}", report->why, contacts_[from].name);
        throw StationLost(report->peer, lost(report->peer, why).what(), from);
    }
    if (const auto* const failure = std::get_if<frame::Failure>(&frame)) {
        if (failure->is_exhaustion) {
            throw StationExhausted(lost(from, failure->message));
        }
        throw lost(from, failure->message);
    }
    if (const auto* const busy = std::get_if<frame::Busy>(&frame)) {
        throw NodeBusy(fmt::format("{} {} is serving its limit of {}", noun_, contacts_[from].name,
                                   counted(busy->most_runs, "run")));
    }
    if (const auto* const fault = std::get_if<frame::Fault>(&frame)) {
        throw ConstraintFault(fault->constraint, fault->tuple, fault->cause);
    }
    if (const auto* const stop = std::get_if<frame::Stop>(&frame)) {
        limit_ = limit_.value_or(stop->ending == Ending::timeout ? Ending::timeout
                                                                 : Ending::interrupted);
    } else if (const auto* const approval = std::get_if<frame::Approval>(&frame)) {
        wire::expect(!approval->share || !approval->share->total.has_overflowed(),
                     "a cost is not finite");
        approvals_[from] = *approval;
    } else if (auto* const declaration = std::get_if<frame::Declaration>(&frame);
               declaration != nullptr && !declarations_[from]) {
        declarations_[from] = std::move(*declaration);
    } else if (const auto* const trace = std::get_if<frame::Trace>(&frame)) {
        pass_on(*trace, from);
    } else if (auto* const status = std::get_if<StationStatus>(&frame);
               status != nullptr && detector_) {
        wire::expect(status->counts.sent.size() == contacts_.size() &&
                         status->counts.opened.size() == contacts_.size(),
                     "it counts the wrong channels");
        placement_->check(from, status->snapshot.values, status->snapshot.findings);
        detector_->note(from, std::move(*status));
    } else {
        return false;
    }
    return true;
}

void Coordinator::pass_on(const frame::Trace& trace, StationId from) const {
    wire::expect(placement_ != nullptr && run_options_.on_message, "no trace was asked for");
    for (const SentMessage& message : trace.messages) {
        placement_->check_seat(message.from, from);
        placement_->check(message.to);
        for (const SentMessage::Item& item : message.items) {
            std::visit([&](const auto& content) { placement_->check_field(message.from, content); },
                       item.content);
        }
        run_options_.on_message(message);
    }
    tell(from, frame::TraceRead{});
}

/// Waits for one `Wanted` from each station. False if a limit was reached more than `grace` ago.
template <class Wanted, class Use>
bool Coordinator::gather(std::chrono::milliseconds grace, const Use& use) {
    IdVector<StationId, bool> has_spoken(contacts_.size());
    for (std::size_t left = contacts_.size(); left > 0;) {
        hear([&](StationId from, Frame& frame) {
            wire::expect(std::holds_alternative<Wanted>(frame) && !has_spoken[from],
                         "it is out of turn");
            has_spoken[from] = true;
            --left;
            use(from, std::get<Wanted>(frame));
        });
        if (limit_ && Clock::now() >= limit_time_ + grace) {
            return false;
        }
    }
    return true;
}

void Coordinator::keep_watch() {
    hear(expect_nothing, 0ms);
}

void Coordinator::enforce_limit() const {
    if (limit_) {
        throw Stopped{*limit_};
    }
}

IdVector<StationId, frame::Declaration> Coordinator::gather_declarations() {
    IdVector<StationId, frame::Declaration> all;
    for (std::optional<frame::Declaration>& declaration : declarations_) {
        while (!declaration && !limit_) {
            hear(expect_nothing);
        }
        enforce_limit();
        all.add(std::move(*declaration));
    }
    return all;
}

std::int64_t Coordinator::gather_floors(const CostScale& scale) {
    tell_all(frame::Scale{scale});
    std::uint64_t sum = 0; // so that no party's number can trap
    gather<frame::Floor>(0ms, [&](StationId /*from*/, frame::Floor floor) {
        sum += static_cast<std::uint64_t>(floor.steps);
    });
    enforce_limit();
    return static_cast<std::int64_t>(sum);
}

void Coordinator::await_openings() {
    while (openings_ < links_.size() && !limit_) {
        hear(expect_nothing);
    }
}

Outcome Coordinator::conduct(const Placement& placement) {
    placement_ = &placement;
    std::ranges::fill(approvals_, std::nullopt);
    TerminationDetector& broker = detector_.emplace(contacts_.size(), placement.seats.size());
    for (const Frame& go_ahead : {Frame(frame::Connect{}), Frame(frame::Start{})}) {
        if (!gather<frame::Ready>(0ms, [](StationId /*from*/, frame::Ready /*ready*/) {})) {
            broker.halt(limit_.value());
            return broker.outcome();
        }
        tell_all(go_ahead);
    }
    run_until_over();
    tell_all(frame::Finish{});
    const auto collect = [&](StationId from, StationReport& report) {
        placement.check(from, report.values, report.findings);
        for (const auto& [agent, load] : report.traffic.by_agent) {
            placement.check_seat(agent, from);
        }
        if (run_options_.is_reported) {
            report.traffic.by_node[contacts_[from].name] = report.traffic.total();
        }
        broker.collect(from, std::move(report));
    };
    if (!gather<StationReport>(last_words, collect)) {
        broker.halt(limit_.value());
    }
    return broker.outcome();
}

void Coordinator::run_until_over() {
    for (Clock::time_point shown = Clock::now(); !detector_->is_over();) {
        hear(expect_nothing);
        if (limit_) {
            detector_->halt(*limit_);
        } else if (run_options_.on_progress &&
                   (run_options_.is_reported ||
                    Clock::now() >= shown + RunOptions::progress_interval)) {
            run_options_.on_progress(detector_->tally());
            shown = Clock::now();
        }
    }
}

std::optional<std::vector<Score>> Coordinator::gather_approvals() {
    const auto is_in = [](const std::optional<frame::Approval>& approval) {
        return approval.has_value();
    };
    while (detector_ && detector_->has_all_reports() && !std::ranges::all_of(approvals_, is_in) &&
           !(limit_ && Clock::now() >= limit_time_ + last_words)) {
        hear(expect_nothing);
    }
    std::vector<Score> shares;
    for (const std::optional<frame::Approval>& approval : approvals_) {
        if (!approval || !approval->share) {
            return std::nullopt;
        }
        shares.push_back(*approval->share);
    }
    return shares;
}

} // namespace discsp
