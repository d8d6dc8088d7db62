#include "algorithms/core/product.hpp"

#include <algorithm>
#include <iterator>

namespace discsp {

const ValueSet* Product::find(AgentId variable) const {
    const auto found = std::ranges::lower_bound(*this, variable, {}, &Factor::variable);
    return found != end() && found->variable == variable ? &found->values : nullptr;
}

bool Product::narrow(AgentId variable, const ValueSet& values) {
    const auto found = std::ranges::lower_bound(*this, variable, {}, &Factor::variable);
    if (found == end() || found->variable != variable) {
        return !insert(found, {variable, values})->values.empty();
    }
    found->values = found->values & values;
    return !found->values.empty();
}

bool Product::narrow(const Product& other) {
    if (other.empty()) {
        return true;
    }
    Product both;
    both.reserve(size() + other.size());
    bool has_tuples = true;
    auto own = begin();
    for (const Factor& factor : other) {
        while (own != end() && own->variable < factor.variable) {
            both.push_back(std::move(*own++));
        }
        const bool is_shared = own != end() && own->variable == factor.variable;
        both.push_back(is_shared ? Factor{factor.variable, (own++)->values & factor.values}
                                 : factor);
        has_tuples = has_tuples && !both.back().values.empty();
    }
    std::move(own, end(), std::back_inserter(both));
    swap(both);
    return has_tuples;
}

bool Product::meets(const Product& other) const {
    return std::ranges::all_of(other, [this](const Factor& factor) {
        const ValueSet* const values = find(factor.variable);
        return values == nullptr || values->meets(factor.values);
    });
}

bool Product::includes(const Product& part) const {
    return size() <= part.size() && std::ranges::all_of(*this, [&](const Factor& factor) {
               const ValueSet* const values = part.find(factor.variable);
               return values != nullptr && factor.values.includes(*values);
           });
}

} // namespace discsp
