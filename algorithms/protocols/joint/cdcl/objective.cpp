#include "algorithms/protocols/joint/cdcl/objective.hpp"

#include <algorithm>
#include <bit>

namespace discsp::cdcl {
namespace {

/// Of the sizes of all offsets and terms together.
constexpr std::int64_t largest_total = std::int64_t{1} << 60U;

} // namespace

void Objective::announce(const sat::Encoding& encoding, std::size_t agents, Atoms& atoms,
                         Token& token) {
    auto size = static_cast<double>(std::abs(encoding.cost_offset));
    for (const sat::Integer& term : encoding.cost_terms) {
        size += static_cast<double>(2 * std::abs(term.values().front()) +
                                    std::abs(term.values().back()));
    }
    if (!encoding.has_exact_costs || 2 * size * static_cast<double>(agents) > largest_total) {
        return;
    }
    std::int64_t offset = encoding.cost_offset;
    for (const sat::Integer& term : encoding.cost_terms) {
        offset += term.values().front();
    }
    token.costs.insert(token.costs.end(),
                       {std::bit_cast<std::uint64_t>(offset), encoding.cost_terms.size()});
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
    std::int64_t room = largest_total;
    const auto take_amount = [&](NumberReader& reader) {
        const auto amount = std::bit_cast<std::int64_t>(reader.take());
        require(-room <= amount && amount <= room, "the costs are too large");
        return amount;
    };
    std::vector<sat::Term> terms;
    for (NumberReader reader(token.costs); !reader.is_at_end();) {
        const std::int64_t offset = take_amount(reader);
        offset_ += offset;
        room -= std::abs(offset);
        for (std::uint64_t terms_left = reader.take(); terms_left > 0; --terms_left) {
            sat::Term& term = terms.emplace_back();
            for (std::uint64_t left = reader.take(); left > 0; --left) {
                const std::int64_t last = term.empty() ? 0 : term.back().amount;
                term.push_back({atoms.lit_of(reader.take()), take_amount(reader)});
                require(term.back().amount > last, "the amounts of a cost do not ascend");
            }
            require(!term.empty(), "a cost has no amounts");
            room -= term.back().amount;
        }
    }
    propagator.set_objective(std::move(terms), room_under(token.limit));
}

std::int64_t Objective::room_under(Weight limit) const {
    return static_cast<std::int64_t>(std::min<Weight>(limit, 2 * largest_total)) - 1 - offset_;
}

Weight Objective::least() const {
    return static_cast<Weight>(std::max<std::int64_t>(offset_ + propagator_.least_objective(), 0));
}

} // namespace discsp::cdcl
