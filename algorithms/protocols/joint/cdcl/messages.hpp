#pragma once

#include "algorithms/core/message.hpp"
#include "problems/local/weighting.hpp"

#include <span>
#include <utility>

/// An *atom* is a Boolean variable that all agents know by number. In a message, twice its number
/// stands for the atom, and one more for its negation.
namespace discsp::cdcl {

/// The agent that holds it is the only one at work.
struct Token {
    enum Phase : std::uint8_t {
        opening,     ///< each agent adds the terms of its costs
        propagating, ///< each adds what it can infer, until none can
        deciding,    ///< the highest bidder makes a decision
        checking,    ///< each evaluates its constraints, and adds their weight
        adopting,    ///< each takes the plan that was checked as the best
    };

    std::uint64_t phase = opening;
    /// How many agents in a row have done their part in this phase.
    std::uint64_t visits = 0;
    /// Only a plan that weighs less is wanted.
    std::uint64_t limit = infinite;
    std::uint64_t weight = 0;
    /// The greatest activity of a variable that those agents could decide, and whose it is.
    double bid = 0;
    std::uint64_t bidder = 0;
    /// The restarts so far, and the conflicts since the last.
    std::uint64_t restarts = 0;
    std::uint64_t conflicts = 0;
    /// What has happened since the last decision, after so many earlier events.
    std::uint64_t earlier_events = 0;
    Numbers events = {};
    /// The atoms that are new since then: for each, the variable that it is on, and what it says.
    std::uint64_t earlier_atoms = 0;
    Numbers variables = {};
    Numbers meanings = {};
    /// Until the first decision: the costs of all agents, as `Objective` writes them.
    Numbers costs = {};

    /// In `variables`, for an atom that only one agent knows the meaning of.
    static constexpr std::uint64_t anonymous = 0;

    /// The others are there as their ids plus one.
    [[nodiscard]] Numbers mentions() const {
        Numbers ids;
        for (const std::uint64_t variable : variables) {
            if (variable != anonymous) {
                ids.push_back(variable - 1);
            }
        }
        return ids;
    }

    static constexpr std::string_view name = "token";
    static constexpr std::tuple fields{field("phase", &Token::phase),
                                       field("visits", &Token::visits),
                                       field("limit", &Token::limit),
                                       field("weight", &Token::weight),
                                       field("bid", &Token::bid),
                                       field("bidder", &Token::bidder),
                                       field("restarts", &Token::restarts),
                                       field("conflicts", &Token::conflicts),
                                       field("earlier_events", &Token::earlier_events),
                                       field("events", &Token::events),
                                       field("earlier_atoms", &Token::earlier_atoms),
                                       field("variables", &Token::variables),
                                       field("meanings", &Token::meanings),
                                       field("costs", &Token::costs)};
};

/// One entry of a token's `events`.
struct Event {
    enum Kind : std::uint8_t {
        author,   ///< the place of the agent that inferred the literals which follow
        inferred, ///< a literal
        decided,  ///< a literal
        involved, ///< a literal that had a part in a conflict
        too_dear, ///< a plan weighed more than the atoms of the costs said
        backjump, ///< the level that all go back to
    };

    static constexpr std::uint64_t kinds = backjump + 1;

    Kind kind;
    std::uint64_t operand;

    [[nodiscard]] std::uint64_t packed() const { return operand * kinds + kind; }
    static Event unpack(std::uint64_t number) {
        return {static_cast<Kind>(number % kinds), number / kinds};
    }
};

/// To the agent that inferred these literals.
struct Why {
    Numbers literals;

    static constexpr std::string_view name = "why";
    static constexpr std::tuple fields{field("literals", &Why::literals)};
};

/// For each of some literals: itself, the length of its reason, and the literals of that.
struct Because {
    Numbers reasons;

    static constexpr std::string_view name = "because";
    static constexpr std::tuple fields{field("reasons", &Because::reasons)};
};

using Messages = MessageList<Token, Why, Because>;

inline void require(bool holds, const char* otherwise) {
    if (!holds) {
        throw ProtocolError(otherwise);
    }
}

/// Goes through a list that has lengths in it.
class NumberReader {
public:
    explicit NumberReader(std::span<const std::uint64_t> numbers) : rest_(numbers) {}

    [[nodiscard]] bool is_at_end() const { return rest_.empty(); }

    std::uint64_t take() {
        require(!is_at_end(), "a list of numbers is cut short");
        return std::exchange(rest_, rest_.subspan(1)).front();
    }

private:
    std::span<const std::uint64_t> rest_;
};

} // namespace discsp::cdcl
