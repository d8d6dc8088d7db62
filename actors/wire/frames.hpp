#pragma once

#include "actors/wire/domain_image.hpp"
#include "actors/wire/placement.hpp"
#include "actors/wire/reports.hpp"
#include "algorithms/solve/objective/criterion.hpp"

#include <cstdint>
#include <exception>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

/// Everything that processes say to each other. A run goes:
///
///     to a node: Job, and from it perhaps Busy
///     or from a party: Greeting, Declaration, to it: Scale, from it: Floor, to it: IdAssignment
///     from each: Ready        to each: Connect        between them: Visit
///     from each: Ready        to each: Start          between them: Envelope...
///     from each: StationStatus...                     to each: Finish
///     from each: StationReport
///     parties only, between them: Disclosure, from each: Approval,
///         to each: Announcement, or the IdAssignment of a second search over the same links
namespace discsp::frame {

/// Raise it in a release with any change here, or to the messages of an algorithm.
inline constexpr std::uint64_t protocol_version = 2;

/// Who a station is, and where it listens.
struct Contact {
    /// A party's name, or a node's address.
    std::string name;
    std::string address;

    static constexpr std::tuple fields{field("name", &Contact::name),
                                       field("address", &Contact::address)};
};

/// What every station is told about a run.
struct RunConfig {
    /// Random, so that only the run's own stations can visit each other.
    std::string token;
    StationId station{};
    IdVector<StationId, Contact> contacts;
    Placement placement;
    std::string algorithm;
    Settings::Values settings;
    std::uint64_t seed = 0;
    bool batching = true;
    std::uint64_t turn_budget = 0;
    std::uint64_t max_cycles = 0;
    RunContext context = {};

    static constexpr std::tuple fields{field("token", &RunConfig::token),
                                       field("station", &RunConfig::station),
                                       field("contacts", &RunConfig::contacts),
                                       field("placement", &RunConfig::placement),
                                       field("algorithm", &RunConfig::algorithm),
                                       field("settings", &RunConfig::settings),
                                       field("seed", &RunConfig::seed),
                                       field("batching", &RunConfig::batching),
                                       field("turn_budget", &RunConfig::turn_budget),
                                       field("max_cycles", &RunConfig::max_cycles),
                                       field("context", &RunConfig::context)};
};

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

    static Failure of(const std::exception& error);

    static constexpr std::tuple fields{field("message", &Failure::message),
                                       field("is_bad_input", &Failure::is_bad_input),
                                       field("is_exhaustion", &Failure::is_exhaustion)};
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

/// A party's first frame. It comes before the party has prepared, which may take long or fail.
struct Greeting {
    std::string party;
    /// If so the name is only a guess, and a `Failure` or a `Stop` follows.
    bool is_leaving = false;

    static constexpr std::tuple fields{field("party", &Greeting::party),
                                       field("is_leaving", &Greeting::is_leaving)};
};

/// A variable in a party's file.
struct Mention {
    std::string name;
    std::string owner;
    DomainImage domain;
    /// Only the owner's list counts.
    std::vector<std::string> modifiers = {};

    static constexpr std::tuple fields{
        field("name", &Mention::name), field("owner", &Mention::owner),
        field("domain", &Mention::domain), field("modifiers", &Mention::modifiers)};
};

/// All that a party tells the broker of its problem.
struct Declaration {
    Contact party;
    Objective objective = Objective::satisfy;
    CostSpread costs;
    IdVector<VariableId, Mention> variables;
    /// For each of its virtual agents, the variable that it stands for or copies, if any.
    std::vector<std::optional<VariableId>> agents;
    std::optional<Cost::Number> upper_bound = std::nullopt;
    /// If it chooses to tell: the places in `agents` of those that share each constraint.
    std::optional<std::vector<Numbers>> scopes = std::nullopt;

    static constexpr std::tuple fields{
        field("party", &Declaration::party),   field("objective", &Declaration::objective),
        field("costs", &Declaration::costs),   field("variables", &Declaration::variables),
        field("agents", &Declaration::agents), field("upper_bound", &Declaration::upper_bound),
        field("scopes", &Declaration::scopes)};
};

/// The one scale for the costs of all parties.
struct Scale {
    CostScale scale;

    static constexpr std::tuple fields{field("scale", &Scale::scale)};
};

/// A party's least possible cost, in steps of that scale.
struct Floor {
    std::int64_t steps = 0;

    static constexpr std::tuple fields{field("steps", &Floor::steps)};
};

/// The id that one of a party's virtual agents runs under.
struct Role {
    AgentId id{};
    Briefing briefing;
    /// Agents of other parties whose value must equal its own.
    std::vector<AgentId> mirrors;
    /// Parties whose files mention its variable, and who are told the final value.
    std::vector<StationId> audience;

    static constexpr std::tuple fields{field("id", &Role::id), field("briefing", &Role::briefing),
                                       field("mirrors", &Role::mirrors),
                                       field("audience", &Role::audience)};
};

/// The broker's answer to a declaration.
struct IdAssignment {
    RunConfig config;
    std::vector<Role> roles;
    /// The agent that decides each variable of the declaration.
    IdVector<VariableId, AgentId> deciders;
    ObjectiveScale objective_scale = {};
    /// Where variables are shared: the party's place in the layout. A copy's role is then that of
    /// its original.
    MemberId member{};

    static constexpr std::tuple fields{field("config", &IdAssignment::config),
                                       field("roles", &IdAssignment::roles),
                                       field("deciders", &IdAssignment::deciders),
                                       field("objective_scale", &IdAssignment::objective_scale),
                                       field("member", &IdAssignment::member)};
};

/// Final values, from their owner to a party that mentions them.
struct Disclosure {
    std::vector<Assignment> values;

    static constexpr std::tuple fields{field("values", &Disclosure::values)};
};

/// What the final values cost a party, or nothing if they do not meet its constraints.
struct Approval {
    std::optional<Score> share;

    static constexpr std::tuple fields{field("share", &Approval::share)};
};

struct Announcement {
    Status status = Status::unknown;
    Ending ending = Ending::quiescent;
    Tally tally;
    /// Set if the parties have a solution.
    std::optional<Cost::Number> cost = std::nullopt;
    std::optional<Core> core = std::nullopt;
    std::optional<Cost::Number> bound = std::nullopt;
    /// Whether the solution is that of the search before the last.
    bool is_earlier = false;
    bool is_limited_by_rounding = false;

    static constexpr std::tuple fields{
        field("status", &Announcement::status),
        field("ending", &Announcement::ending),
        field("tally", &Announcement::tally),
        field("cost", &Announcement::cost),
        field("core", &Announcement::core),
        field("bound", &Announcement::bound),
        field("is_earlier", &Announcement::is_earlier),
        field("is_limited_by_rounding", &Announcement::is_limited_by_rounding)};
};

} // namespace discsp::frame

namespace discsp {

using Frame =
    std::variant<Envelope, StationStatus, StationReport, frame::Job, frame::Ready, frame::Connect,
                 frame::Start, frame::Finish, frame::Visit, frame::Trace, frame::TraceRead,
                 frame::Stop, frame::PeerLost, frame::Failure, frame::Fault, frame::Declaration,
                 frame::IdAssignment, frame::Disclosure, frame::Approval, frame::Announcement,
                 frame::Busy, frame::Greeting, frame::Scale, frame::Floor>;

std::string encode_frame(const Frame& frame);

/// Throws `wire::Malformed`.
Frame decode_frame(std::string_view bytes);

} // namespace discsp
