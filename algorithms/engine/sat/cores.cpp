#include "algorithms/engine/sat/cores.hpp"

#include <algorithm>

namespace discsp::sat {
namespace {

class CoreFinder {
public:
    CoreFinder(SatEngine& engine, int most_calls, Turn& turn)
        : engine_(engine), turn_(turn), calls_left_(most_calls) {}

    bool refutes(const Bounds& assumptions) {
        constexpr int few_conflicts = 100;
        return calls_left_-- > 0 &&
               engine_.solve(assumptions, few_conflicts, turn_) == Reply::refuted;
    }

    Bounds shortened(Bounds core) {
        for (std::size_t needed = 0; needed < core.size();) {
            Bounds without = core;
            without.erase(without.end() - 1 - static_cast<std::ptrdiff_t>(needed));
            if (refutes(without)) {
                core = engine_.core();
            } else {
                ++needed;
            }
        }
        return core;
    }

    /// Moves each bound outward, in steps that double for as long as that works, and then halve.
    Bounds loosened(Bounds core) {
        for (Bound& bound : core) {
            bool has_failed = false;
            for (std::uint32_t step = 1; step > 0; step = has_failed ? step / 2 : 2 * step) {
                const std::uint32_t rank = bound.rank;
                bound.rank = bound.is_upper ? rank + step : rank - std::min(step, rank);
                if (!engine_.restricts(bound) || !refutes(core)) {
                    bound.rank = rank;
                    has_failed = true;
                }
            }
        }
        return core;
    }

private:
    SatEngine& engine_;
    Turn& turn_;
    int calls_left_;
};

void drop_variable_of(Bound one, Bounds& bounds) {
    std::erase_if(bounds, [&](const Bound& bound) { return bound.index == one.index; });
}

} // namespace

Refutation refutation_of(SatEngine& engine, Bounds assumptions, int most_calls, Turn& turn) {
    CoreFinder finder(engine, most_calls, turn);
    Refutation found{{}, std::move(assumptions)};
    do {
        const Bounds core = finder.shortened(engine.core());
        if (core.empty()) {
            return {{core}, {}};
        }
        found.cores.push_back(finder.loosened(core));
        drop_variable_of(core.back(), found.rest);
    } while (finder.refutes(found.rest));
    return found;
}

} // namespace discsp::sat
