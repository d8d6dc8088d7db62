#include "algorithms/protocols/local_search/mgm2/pairing.hpp"

#include <algorithm>
#include <map>

namespace discsp {

void Prospects::merge(const Prospects& other) {
    offerers.insert(offerers.end(), other.offerers.begin(), other.offerers.end());
    values.insert(values.end(), other.values.begin(), other.values.end());
    gains.insert(gains.end(), other.gains.begin(), other.gains.end());
}

PairOffer make_offer(std::uint64_t partner, const Penalties& costs, Value current, Random& random) {
    constexpr std::size_t most_values = 16;
    Numbers values;
    for (std::size_t value = 0; value < costs.size(); ++value) {
        if (value != index_of(current)) {
            values.push_back(value);
        }
    }
    if (values.size() > most_values) {
        random.shuffle(values);
        values.resize(most_values);
    }
    Penalties gains;
    for (const std::uint64_t value : values) {
        gains.append(costs[index_of(current)] - costs[value]);
    }
    return {partner, std::move(values), std::move(gains.parts)};
}

Prospects prospect_of(const PairOffer& offer, std::size_t nth, std::uint64_t offerer, Slot peer,
                      const LocalCosts& costs, Value current, Turn& turn) {
    if (offer.gains.size() != 2 * offer.values.size() ||
        offer.values[nth] >= costs.domain_size(peer)) {
        throw ProtocolError("an offer does not fit the domain");
    }
    SlotValues values = costs.values();
    values[peer] = id_at<Value>(offer.values[nth]);
    // What the offerer's move would gain in the shared constraints, at each of the receiver's
    // values.
    Penalties shared = Penalties::zeros(costs.domain_size());
    for (const LocalCosts::Place place : costs.shared_with(peer)) {
        for (std::size_t own = 0; own < shared.size(); ++own) {
            values[own_slot] = id_at<Value>(own);
            shared.add(own, Penalty::of(costs.row(place)[own]) -
                                Penalty::of(turn.weighs(costs.constraints()[place], values)));
        }
    }
    Penalties row{{offer.gains[2 * nth], offer.gains[2 * nth + 1]}};
    for (std::size_t own = 0; own < shared.size(); ++own) {
        row.append(shared[own] - shared[index_of(current)]);
    }
    return {{offerer}, {offer.values[nth]}, std::move(row.parts)};
}

std::optional<JointMove> best_joint_move(const Prospects& prospects, const Penalties& costs,
                                         Value current, Random& random) {
    const std::size_t rows = prospects.offerers.size();
    const std::size_t width = 1 + costs.size();
    if (prospects.values.size() != rows || prospects.gains.size() != 2 * rows * width) {
        throw ProtocolError("a list of prospects does not fit the domain");
    }
    struct Outlook {
        Penalty offerers_gain;
        Penalties costs;
    };
    const Penalties gains{prospects.gains};
    std::map<std::pair<std::uint64_t, std::uint64_t>, Outlook> outlooks;
    for (std::size_t row = 0; row < rows; ++row) {
        const std::pair offer(prospects.offerers[row], prospects.values[row]);
        Outlook& outlook =
            outlooks.try_emplace(offer, Outlook{gains[row * width], costs}).first->second;
        for (std::size_t own = 0; own < costs.size(); ++own) {
            outlook.costs.add(own, Penalty() - gains[row * width + 1 + own]);
        }
    }

    std::optional<JointMove> best;
    std::uint64_t ties = 0;
    for (const auto& [offer, outlook] : outlooks) {
        std::optional<BestMove> move = BestMove::among(outlook.costs, current, random);
        if (!move) {
            break;
        }
        move->gain = move->gain + outlook.offerers_gain;
        if (best && move->gain < best->move.gain) {
            continue;
        }
        ties = best && move->gain == best->move.gain ? ties + 1 : 1;
        if (random.one_in(ties)) {
            best = {offer.first, offer.second, *move};
        }
    }
    return best;
}

} // namespace discsp
