#include "algorithms/protocols/joint/cdcl/objective.hpp"

#include <algorithm>
#include <bit>

namespace discsp::cdcl {
namespace {

/// Of the sizes of all offsets and terms together.
constexpr std::int64_t largest_total = std::int64_t{1} << 60U;

/// One agent's.
struct AnnouncedCosts {
    unsigned shift;
    std::int64_t offset;
    std::vector<sat::Term> terms = {};
};

std::vector<AnnouncedCosts> read_costs(const Token& token, const Atoms& atoms) {
    constexpr std::uint64_t largest_shift = 32;
    NumberReader reader(token.costs);
    std::int64_t room = largest_total;
    const auto take_amount = [&] {
        const auto amount = std::bit_cast<std::int64_t>(reader.take());
        require(-room <= amount && amount <= room, "the costs are too large");
        return amount;
    };
    std::vector<AnnouncedCosts> all;
    while (!reader.is_at_end()) {
        const auto shift = static_cast<unsigned>(std::min(reader.take(), largest_shift));
        AnnouncedCosts& costs = all.emplace_back(AnnouncedCosts{shift, take_amount()});
        room -= std::abs(costs.offset);
        for (std::uint64_t terms_left = reader.take(); terms_left > 0; --terms_left) {
            sat::Term& term = costs.terms.emplace_back();
            std::int64_t last = 0;
            for (std::uint64_t left = reader.take(); left > 0; --left) {
                term.push_back({atoms.lit_of(reader.take()), take_amount()});
                require(term.back().amount > last, "the amounts of a cost do not ascend");
                last = term.back().amount;
            }
            room -= last;
        }
    }
    return all;
}

/// Rounds the amounts down, and drops those that are then no step up.
sat::Term coarsened(const sat::Term& term, unsigned bits) {
    sat::Term coarse;
    for (const auto [lit, amount] : term) {
        if (amount >> bits > (coarse.empty() ? 0 : coarse.back().amount)) {
            coarse.push_back({lit, amount >> bits});
        }
    }
    return coarse;
}

} // namespace

void Objective::announce(const sat::Encoding& encoding, std::size_t agents, Atoms& atoms,
                         Token& token) {
    auto size = static_cast<double>(std::abs(encoding.cost_offset));
    for (const sat::Integer& term : encoding.cost_terms) {
        size += static_cast<double>(2 * std::abs(term.values().front()) +
                                    std::abs(term.values().back()));
    }
    if (!encoding.bounds_weight ||
        2 * size * static_cast<double>(agents) > static_cast<double>(largest_total)) {
        return;
    }
    std::int64_t offset = encoding.cost_offset;
    for (const sat::Integer& term : encoding.cost_terms) {
        offset += term.values().front();
    }
    token.costs.insert(
        token.costs.end(),
        {encoding.cost_shift, std::bit_cast<std::uint64_t>(offset), encoding.cost_terms.size()});
    for (const sat::Integer& term : encoding.cost_terms) {
        token.costs.push_back(term.size() - 1);
        for (const auto [lit, amount] : term.thresholds()) {
            token.costs.insert(token.costs.end(),
                               {atoms.publish(lit, token), static_cast<std::uint64_t>(amount)});
        }
    }
}

Objective::Objective(const Token& token, const Atoms& atoms, Propagator& propagator)
    : propagator_(propagator) {
    const std::vector<AnnouncedCosts> all = read_costs(token, atoms);
    for (const AnnouncedCosts& costs : all) {
        shift_ = std::max(shift_, costs.shift);
    }
    std::vector<sat::Term> terms;
    for (const AnnouncedCosts& costs : all) {
        offset_ += costs.offset >> (shift_ - costs.shift);
        for (const sat::Term& term : costs.terms) {
            terms.push_back(coarsened(term, shift_ - costs.shift));
        }
    }
    std::erase_if(terms, [](const sat::Term& term) { return term.empty(); });
    propagator.set_objective(std::move(terms), room_under(token.limit));
}

std::int64_t Objective::room_under(Weight limit) const {
    const Weight most = std::min<Weight>((limit - 1) >> shift_, 2 * largest_total);
    return (limit == 0 ? -1 : static_cast<std::int64_t>(most)) - offset_;
}

Weight Objective::least() const {
    const std::int64_t sum = std::max<std::int64_t>(offset_ + propagator_.least_objective(), 0);
    return static_cast<Weight>(sum) << shift_;
}

} // namespace discsp::cdcl
