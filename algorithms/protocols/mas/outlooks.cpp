#include "algorithms/protocols/mas/outlooks.hpp"

namespace discsp::mas {

bool Outlooks::add(Outlook outlook) {
    const auto covers = [](const Outlook& strong, const Outlook& weak) {
        return strong.later >= weak.later && strong.where.subsumes(weak.where);
    };
    if (std::ranges::any_of(outlooks_, [&](const Outlook& old) { return covers(old, outlook); })) {
        return false;
    }
    std::erase_if(outlooks_,
                  [&](const Outlook& old) { return old.later > 0 && covers(outlook, old); });
    outlooks_.push_back(std::move(outlook));
    return true;
}

void Outlooks::review(const AggregateView& view, const Box& room) {
    const AgentSet later = size() > 0 ? view.order().agents_from(view.level() + 1) : AgentSet();
    std::erase_if(outlooks_, [&](const Outlook& outlook) {
        return !outlook.where.meets(room) || !later.includes(outlook.sources) ||
               !view.implies(outlook.where.condition, view.level());
    });
}

Weight Outlooks::look_of(const Box& box) const {
    Weight later = 0;
    for (const Outlook& outlook : outlooks_) {
        if (std::ranges::all_of(outlook.where.parts, [&](const LocalNogood::Part& part) {
                return part.values.includes(box[part.slot]);
            })) {
            later = std::max(later, outlook.later);
        }
    }
    return plus(box[own_slot].min(), later);
}

std::vector<LocalNogood> Outlooks::below(Weight limit, const Product& condition,
                                         const AggregateView& view, Level level) const {
    std::vector<LocalNogood> nogoods;
    for (const Outlook& outlook : outlooks_) {
        if (!view.implies(outlook.where.condition, level)) {
            continue;
        }
        LocalNogood& nogood = nogoods.emplace_back(outlook.where);
        nogood.condition.narrow(condition);
        const ValueSet too_dear(limit - std::min(limit, outlook.later), infinite);
        if (nogood.parts.empty() || nogood.parts.front().slot != own_slot) {
            nogood.parts.insert(nogood.parts.begin(), {own_slot, too_dear});
        }
        nogood.parts.front().values = nogood.parts.front().values & too_dear;
    }
    return nogoods;
}

} // namespace discsp::mas
