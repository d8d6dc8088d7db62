#include "algorithms/core/consistency_nogood.hpp"

#include <algorithm>

namespace discsp {

Weight ConsistencyNogood::bound_on(const ValueSet& values) const {
    return std::min(label.meets(values) ? inside : infinite,
                    label.includes(values) ? infinite : outside);
}

double ConsistencyNogood::strength_on(const ValueSet& values) const {
    const RangeSet::Number within = (values & label).size();
    return static_cast<double>(within) * static_cast<double>(inside) +
           static_cast<double>(values.size() - within) * static_cast<double>(outside);
}

ConsistencyNogood intersect(ConsistencyNogood left, const ConsistencyNogood& right) {
    const bool are_disjoint = !left.sources.meets(right.sources);
    const auto both = [&](Weight first, Weight second) {
        return are_disjoint ? plus(first, second) : std::max(first, second);
    };
    left.outside = std::min({both(left.outside, right.inside), both(left.inside, right.outside),
                             both(left.outside, right.outside)});
    left.inside = both(left.inside, right.inside);
    left.label = left.label & right.label;
    left.condition.narrow(right.condition);
    left.sources = left.sources | right.sources;
    return left;
}

ConsistencyNogood unite(ConsistencyNogood left, const ConsistencyNogood& right) {
    left.outside = std::max(left.outside, right.outside);
    left.inside = std::min(left.inside, right.inside);
    left.label = left.label | right.label;
    left.condition.narrow(right.condition);
    left.sources = left.sources | right.sources;
    return left;
}

ConsistencyNogood tightest(const ConsistencyNogood& left, const ConsistencyNogood& right,
                           const ValueSet& values) {
    ConsistencyNogood best = right.strength_on(values) > left.strength_on(values) ? right : left;
    for (const auto rule : {intersect, unite}) {
        if (ConsistencyNogood derived = rule(left, right);
            derived.strength_on(values) > best.strength_on(values)) {
            best = std::move(derived);
        }
    }
    return best;
}

} // namespace discsp
