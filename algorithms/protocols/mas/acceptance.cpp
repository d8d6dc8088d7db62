#include "algorithms/protocols/mas/acceptance.hpp"

#include <algorithm>

namespace discsp::mas {
namespace {

/// Sorting once is linear in the children, where merging them in turn would be quadratic.
std::optional<Product> intersection(std::vector<const Factor*> factors) {
    std::ranges::sort(factors, {}, &Factor::variable);
    Product product;
    for (const Factor* const factor : factors) {
        if (!product.narrow(factor->variable, factor->values)) {
            return std::nullopt;
        }
    }
    return product;
}

} // namespace

void Acceptance::hear(AgentId from, Accepted message) {
    if (!std::ranges::binary_search(children_, from)) {
        throw ProtocolError("an acceptance came from an agent that reports elsewhere");
    }
    heard_[from] = std::move(message);
}

Numbers Acceptance::newest_order() const {
    Numbers newest;
    for (const auto& [child, accepted] : heard_) {
        newest = std::max(newest, accepted.order);
    }
    return newest;
}

/// Each product satisfies the constraints of one subtree, so their intersection satisfies them all,
/// however old each is. Who enforces a constraint depends on the order, so all must be under one.
std::optional<Accepted> Acceptance::agree(Accepted own) {
    std::vector<const Factor*> factors;
    const auto add = [&](const Product& product) {
        for (const Factor& factor : product) {
            factors.push_back(&factor);
        }
    };
    for (const auto& [child, accepted] : heard_) {
        if (accepted.order != own.order || !accepted.product.meets(own.product)) {
            return std::nullopt;
        }
        add(accepted.product);
    }
    add(own.product);
    std::optional<Product> common =
        has_heard_all() ? intersection(std::move(factors)) : std::nullopt;
    if (!common || (given_ && given_->order == own.order && given_->product.includes(*common))) {
        return std::nullopt;
    }
    return given_ = Accepted{std::move(*common), std::move(own.order)};
}

} // namespace discsp::mas
