#pragma once

#include "algorithms/core/message.hpp"
#include "algorithms/core/nogood.hpp"

/// The messages of the protocols in which a party is one agent. They name only shared variables.
namespace discsp::joint {

/// The values that earlier parties have chosen. It goes round twice: first each party adds its own,
/// and then each completes its plan under all of them, and adds that plan's weight.
struct Proposal {
    /// How many proposals have been refused, from which the order of the parties follows.
    std::uint64_t refusals;
    /// How many parties it has passed.
    std::uint64_t step;
    PartialAssignment values;
    /// What the sender's plan has for the variables of later parties. It binds nobody.
    PartialAssignment forecast;
    std::uint64_t weight;

    static constexpr std::string_view name = "proposal";
    static constexpr std::tuple fields{
        field("refusals", &Proposal::refusals), field("step", &Proposal::step),
        field("assignments", &Proposal::values), field("forecast", &Proposal::forecast),
        field("weight", &Proposal::weight)};
};

/// No solution keeps to all these bounds, which are on the places of values in their domains.
struct CoreMessage {
    PartialAssignment at_least;
    PartialAssignment at_most;

    static constexpr std::string_view name = "core";
    static constexpr std::tuple fields{field("at_least", &CoreMessage::at_least),
                                       field("at_most", &CoreMessage::at_most)};
};

/// Values for the receiver's variables that would suit the sender better.
struct Hint {
    PartialAssignment values;

    static constexpr std::string_view name = "hint";
    static constexpr std::tuple fields{field("assignments", &Hint::values)};
};

/// "Choose again, with the cores that you now have."
struct Retry {
    std::uint64_t refusals;

    static constexpr std::string_view name = "retry";
    static constexpr std::tuple fields{field("refusals", &Retry::refusals)};
};

/// A change of plan on its way round the parties.
struct Chain {
    std::uint64_t round;
    /// None of them may change again in this round.
    PartialAssignment changes;
    /// The weight of the whole plan without the change, and with it so far.
    std::uint64_t before;
    std::uint64_t after;
    /// The most that `after` may be.
    std::uint64_t limit;
    /// How many parties in a row have needed no further change.
    std::uint64_t content;

    static constexpr std::string_view name = "chain";
    static constexpr std::tuple fields{
        field("round", &Chain::round),   field("assignments", &Chain::changes),
        field("before", &Chain::before), field("after", &Chain::after),
        field("limit", &Chain::limit),   field("content", &Chain::content)};
};

/// To all, how a round has ended. That of round 0 is the first plan.
struct Ruling {
    std::uint64_t round;
    std::uint64_t is_accepted;
    std::uint64_t weight;

    static constexpr std::string_view name = "ruling";
    static constexpr std::tuple fields{field("round", &Ruling::round),
                                       field("is_accepted", &Ruling::is_accepted),
                                       field("weight", &Ruling::weight)};
};

using Messages = MessageList<Proposal, CoreMessage, Hint, Retry, Chain, Ruling>;

} // namespace discsp::joint
