#include "algorithms/protocols/mas/nogood_memory.hpp"

namespace discsp::mas {
/// Narrowing a nogood's condition only weakens it, so merging is sound. The merged condition is
/// implied by the view, as each part was, so nothing that is valid now is lost.
void NogoodMemory::add(LocalNogood nogood, bool is_valid) {
    if ((!is_valid && recording_ != MasOptions::Recording::all) ||
        std::ranges::any_of(nogoods_,
                            [&](const LocalNogood& old) { return old.subsumes(nogood); })) {
        return;
    }
    if (recording_ == MasOptions::Recording::merged &&
        !nogoods_.empty()) { // the paper's relaxation rule
        nogood.condition.narrow(nogoods_.front().condition);
        for (LocalNogood& old : nogoods_) {
            old.condition = nogood.condition;
        }
    }
    std::erase_if(nogoods_, [&](const LocalNogood& old) { return nogood.subsumes(old); });
    nogoods_.push_back(std::move(nogood));
}

/// Forgetting is safe: a nogood that the view no longer implies refuses nothing now, and will be
/// sent again if it comes to matter.
void NogoodMemory::review(const AggregateView& view, const Box& room) {
    if (recording_ != MasOptions::Recording::all) {
        std::erase_if(nogoods_, [&](const LocalNogood& nogood) {
            return !nogood.meets(room) || !view.implies(nogood.condition, view.level());
        });
    }
}

void NogoodMemory::select(const AggregateView& view, Level level,
                          std::vector<const LocalNogood*>& chosen) const {
    for (const LocalNogood& nogood : nogoods_) {
        if (view.implies(nogood.condition, level)) {
            chosen.push_back(&nogood);
        }
    }
}

} // namespace discsp::mas
