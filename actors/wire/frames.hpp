#pragma once

#include "actors/wire/party_frames.hpp"
#include "actors/wire/reports.hpp"

#include <cstdint>
#include <exception>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

/// Everything that processes say to each other. A run goes:
///
///     to a node: Job, and from it perhaps Busy; or to a party: IdAssignment
///     from each: Ready        to each: Connect        between them: Visit
///     from each: Ready        to each: Start          between them: Envelope...
///     from each: StationStatus...                     to each: Finish
///     from each: StationReport
namespace discsp::frame {

/// Raise it in a release with any change here, or to the messages of an algorithm.
inline constexpr std::uint64_t protocol_version = 6;

struct Job {
    RunConfig config;
    bool wants_trace = false;
    std::string shipment;
    bool is_reported = false;

    static constexpr std::tuple fields{
        field("config", &Job::config), field("wants_trace", &Job::wants_trace),
        field("shipment", &Job::shipment), field("is_reported", &Job::is_reported)};
};

/// The node has no room for another run.
struct Busy {
    std::uint64_t most_runs = 0;

    static constexpr std::tuple fields{field("most_runs", &Busy::most_runs)};
};

struct Ready {
    static constexpr std::tuple<> fields{};
};

struct Connect {
    static constexpr std::tuple<> fields{};
};

struct Start {
    static constexpr std::tuple<> fields{};
};

struct Finish {
    static constexpr std::tuple<> fields{};
};

/// The first frame on a link between two stations.
struct Visit {
    std::string token;
    StationId from{};
    StationId to{};

    static constexpr std::tuple fields{field("token", &Visit::token), field("from", &Visit::from),
                                       field("to", &Visit::to)};
};

struct Trace {
    std::vector<SentMessage> messages;

    static constexpr std::tuple fields{field("messages", &Trace::messages)};
};

struct TraceRead {
    static constexpr std::tuple<> fields{};
};

/// A party's own time-out or Ctrl-C.
struct Stop {
    Ending ending = Ending::interrupted;

    static constexpr std::tuple fields{field("ending", &Stop::ending)};
};

struct PeerLost {
    StationId peer{};
    std::string why;

    static constexpr std::tuple fields{field("peer", &PeerLost::peer),
                                       field("why", &PeerLost::why)};
};

/// Ends the run with an error.
struct Failure {
    std::string message;
    bool is_bad_input = false;
    bool is_exhaustion = false;
    /// Whether the algorithm cannot take the problem, which is no station's fault.
    bool is_unsuitable = false;

    static Failure of(const std::exception& error);

    static constexpr std::tuple fields{field("message", &Failure::message),
                                       field("is_bad_input", &Failure::is_bad_input),
                                       field("is_exhaustion", &Failure::is_exhaustion),
                                       field("is_unsuitable", &Failure::is_unsuitable)};
};

/// The first and only frame of a caller who wants the `Situation`.
struct Enquiry {
    static constexpr std::tuple<> fields{};
};

struct Situation {
    bool is_broker = false;
    /// A node's runs, or the parties that a broker needs.
    std::uint64_t capacity = 0;
    /// A node's, or 1 while a broker's parties search.
    std::uint64_t runs = 0;
    std::vector<std::string> joined = {};
    std::vector<std::string> awaited = {};
    std::uint64_t plan = 0;
    std::optional<Cost::Number> cost = std::nullopt;
    std::optional<Cost::Number> bound = std::nullopt;
    /// How the last search ended: a status, or `error`.
    std::string outcome = {};

    static constexpr std::tuple fields{
        field("is_broker", &Situation::is_broker), field("capacity", &Situation::capacity),
        field("runs", &Situation::runs),           field("joined", &Situation::joined),
        field("awaited", &Situation::awaited),     field("plan", &Situation::plan),
        field("cost", &Situation::cost),           field("bound", &Situation::bound),
        field("outcome", &Situation::outcome)};
};

/// A `ConstraintFault` at a node.
struct Fault {
    ConstraintId constraint{};
    std::vector<Value> tuple;
    std::string cause;

    static constexpr std::tuple fields{field("constraint", &Fault::constraint),
                                       field("tuple", &Fault::tuple),
                                       field("cause", &Fault::cause)};
};

} // namespace discsp::frame

namespace discsp {

using Frame =
    std::variant<Envelope, StationStatus, StationReport, frame::Job, frame::Ready, frame::Connect,
                 frame::Start, frame::Finish, frame::Visit, frame::Trace, frame::TraceRead,
                 frame::Stop, frame::PeerLost, frame::Failure, frame::Fault, frame::Declaration,
                 frame::IdAssignment, frame::Disclosure, frame::Approval, frame::Announcement,
                 frame::Busy, frame::Greeting, frame::Scale, frame::Addend, frame::Sharing,
                 frame::Cap, CostSpread, frame::Survey, frame::Outline, frame::Adopt, frame::Verify,
                 frame::Echo, frame::JointProgress, frame::Contact, frame::AddressBook,
                 frame::Relayed, frame::Keys, frame::Requests, frame::Grants, frame::Census,
                 frame::Count, frame::Restart, frame::Agreed, frame::Enquiry, frame::Situation>;

std::string encode_frame(const Frame& frame);

/// Throws `wire::Malformed`.
Frame decode_frame(std::string_view bytes);

} // namespace discsp
