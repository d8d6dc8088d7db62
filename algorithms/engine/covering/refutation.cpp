#include "algorithms/engine/covering/refutation.hpp"

#include <utility>

namespace discsp {
namespace {

constexpr std::size_t failures_in_a_short_search = 64;

} // namespace

Refutation::Refutation(LocalSpace space, Grounds grounds, const Box& whole)
    : space_(std::move(space)), grounds_(std::move(grounds)), whole_(&whole) {
    std::erase_if(space_.nogoods, [](const LocalNogood* each) { return !each->condition.empty(); });
    std::ranges::copy_if(grounds_.nogoods, std::back_inserter(space_.nogoods),
                         [](const LocalNogood* each) { return !each->condition.empty(); });
    free_unused();
}

std::optional<Refutation> Refutation::attempt(LocalSpace space, const Box& whole, Random& random,
                                              Turn& turn) {
    TupleSearch search(space, turn);
    if (search.run(whole, random, failures_in_a_short_search) != TupleSearch::Result::none) {
        return std::nullopt;
    }
    return Refutation(std::move(space), search.grounds(), whole);
}

void Refutation::free_unused() {
    for (const Slot slot : space_.domains.ids()) {
        if (!grounds_.slots[slot]) {
            space_.domains[slot] = (*whole_)[slot];
        }
    }
}

void Refutation::widen(Slot slot, bool by_values, Random& random, Turn& turn) {
    const ValueSet& domain = (*whole_)[slot];
    if (space_.domains[slot] == domain) {
        return;
    }
    ValueSet refuted = std::exchange(space_.domains[slot], domain);
    TupleSearch search(space_, turn);
    const bool is_open = search.propagate();
    const ValueSet removed = domain - search.domains()[slot];
    const Grounds for_removed = search.grounds();
    if (!is_open ||
        search.run(*whole_, random, failures_in_a_short_search) == TupleSearch::Result::none) {
        grounds_ = search.grounds();
        return free_unused();
    }
    if (by_values && !refuted.includes(removed)) {
        grounds_.add(for_removed);
        refuted = refuted | removed;
    }
    space_.domains[slot] = std::move(refuted);
}

Product Refutation::nogood(const IdVector<Slot, AgentId>& variables) const {
    Product product;
    for (const Slot slot : variables.ids()) {
        if (space_.domains[slot] != (*whole_)[slot]) {
            product.narrow(variables[slot], space_.domains[slot]);
        }
    }
    for (const LocalNogood* const nogood : grounds_.nogoods) {
        product.narrow(nogood->condition);
    }
    return product;
}

} // namespace discsp
