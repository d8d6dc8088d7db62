#pragma once

#include "algorithms/protocols/local_search/local_costs.hpp"
#include "algorithms/protocols/local_search/moves.hpp"

/// How two variables of MGM-2 agree on a joint move. A variable goes by its original's id.
namespace discsp {

/// Said once, since the id of a copy does not tell which variable it mirrors.
struct Introduction {
    /// The sender's variable, or in a copy's digest those of its peers.
    Numbers variables;

    void merge(const Introduction& other) {
        variables.insert(variables.end(), other.variables.begin(), other.variables.end());
    }

    static constexpr std::string_view name = "introduction";
    static constexpr std::tuple fields{field("variables", &Introduction::variables)};
};

/// Values to which the sender would move together with `partner`. Most offers have none.
struct PairOffer {
    std::uint64_t partner = 0;
    Numbers values;
    /// The parts of the `Penalties` that the sender would gain by moving to each alone.
    Numbers gains;

    static constexpr std::string_view name = "offer";
    static constexpr std::tuple fields{field("partner", &PairOffer::partner),
                                       field("values", &PairOffer::values),
                                       field("gains", &PairOffer::gains)};
};

/// A row for each value offered to a variable. Several of its agents may add rows for the same.
struct Prospects {
    Numbers offerers;
    Numbers values;
    /// The parts of `Penalties`. A row has the offerer's own gain, and then for each value of the
    /// receiver how much more the shared constraints gain if both move than the two reckon apart.
    Numbers gains;

    void merge(const Prospects& other);

    static constexpr std::string_view name = "prospects";
    static constexpr std::tuple fields{field("offerers", &Prospects::offerers),
                                       field("values", &Prospects::values),
                                       field("gains", &Prospects::gains)};
};

/// The offered value that the sender takes, and the bid that both will make. Most take none.
struct PairReply {
    std::uint64_t offerer = 0;
    std::uint64_t value = 0;
    std::uint64_t mended = 0;
    Weight saved = 0;
    std::uint64_t ticket = 0;

    [[nodiscard]] GainBid bid() const { return {mended, saved, ticket}; }

    void merge(const PairReply& other) { *this = other.bid().is_empty() ? *this : other; }

    static constexpr std::string_view name = "reply";
    static constexpr std::tuple fields{
        field("offerer", &PairReply::offerer), field("value", &PairReply::value),
        field("mended", &PairReply::mended), field("saved", &PairReply::saved),
        field("ticket", &PairReply::ticket)};
};

/// The ticket of a joint bid that has won at the sender's end, or 0.
struct GoAhead {
    std::uint64_t ticket = 0;

    void merge(const GoAhead& other) { ticket = std::max(ticket, other.ticket); }

    static constexpr std::string_view name = "go";
    static constexpr std::tuple fields{field("ticket", &GoAhead::ticket)};
};

/// All values but the current one, or a sample of a large domain.
PairOffer make_offer(std::uint64_t partner, const Penalties& costs, Value current, Random& random);

/// The row of the `nth` value that `peer` offers, by the constraints in `costs`.
Prospects prospect_of(const PairOffer& offer, std::size_t nth, std::uint64_t offerer, Slot peer,
                      const LocalCosts& costs, Value current, Turn& turn);

struct JointMove {
    std::uint64_t offerer;
    std::uint64_t offered;
    /// The receiver's value, and the gain of both.
    BestMove move;
};

/// The best in which both move. Ties between offered values have equal chances.
std::optional<JointMove> best_joint_move(const Prospects& prospects, const Penalties& costs,
                                         Value current, Random& random);

} // namespace discsp
