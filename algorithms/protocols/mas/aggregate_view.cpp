#include "algorithms/protocols/mas/aggregate_view.hpp"

#include <algorithm>

namespace discsp {

void AggregateView::set_order(SignedOrder order) {
    order_ = std::move(order);
    for (auto& [variable, thread] : threads_) {
        settle(thread);
        note_change(variable, 0);
    }
}

/// An author counts its proposals, so one that was overtaken is known and dropped.
bool AggregateView::hear(const Proposal& proposal) {
    const Proposal* const known = latest(proposal.variable, proposal.author());
    if (proposal.author() == self_ || (known != nullptr && known->count() >= proposal.count())) {
        return false;
    }
    record(proposal);
    return true;
}

/// The signature extends that of the proposal which it narrows. So it falls when that one does,
/// with no message needed to withdraw it.
void AggregateView::propose(AgentId variable, ValueSet values) {
    const Proposal* const base = standing(variable, level());
    const Proposal* const last = own(variable);
    Signature signature = base != nullptr ? base->signature : Signature();
    signature.push_back({self_, last != nullptr ? last->count() + 1 : 0});
    record({variable, std::move(values), std::move(signature)});
}

void AggregateView::record(Proposal proposal) {
    Thread& thread = threads_[proposal.variable];
    // Its values may be new even if the same authors stand.
    if (level_of(proposal) <= level() + 1) {
        note_change(proposal.variable, level_of(proposal));
    }
    const auto place = std::ranges::find(thread.latest, proposal.author(), &Proposal::author);
    const AgentId variable = proposal.variable;
    if (place == thread.latest.end()) {
        thread.latest.push_back(std::move(proposal));
    } else {
        *place = std::move(proposal);
    }
    const std::vector<std::size_t> before = thread.standing;
    settle(thread);
    const auto [fallen, risen] = std::ranges::mismatch(before, thread.standing);
    if (fallen != before.end()) {
        note_change(variable, level_of(thread.latest[*fallen]));
    }
    if (risen != thread.standing.end()) {
        note_change(variable, level_of(thread.latest[*risen]));
    }
}

/// Its authors must follow each other in the present order, and none may have thought again since.
bool AggregateView::can_stand(const Proposal& proposal, const Thread& thread) const {
    Level reached = 0;
    for (const Mark& mark : proposal.signature) {
        const auto newest = std::ranges::find(thread.latest, mark.author, &Proposal::author);
        const Position position = order_.position(mark.author);
        if (position < reached || (newest != thread.latest.end() && newest->count() > mark.count)) {
            return false;
        }
        reached = position + 1;
    }
    return reached <= level() + 1;
}

void AggregateView::settle(Thread& thread) const {
    const auto position_of = [this](AgentId agent) { return order_.position(agent); };
    const Signature* strongest = nullptr;
    for (const Proposal& each : thread.latest) {
        if ((strongest == nullptr || is_stronger(each.signature, *strongest, position_of)) &&
            can_stand(each, thread)) {
            strongest = &each.signature;
        }
    }
    thread.standing.clear();
    for (std::size_t place = 0; strongest != nullptr && place < thread.latest.size(); ++place) {
        if (is_prefix(thread.latest[place].signature, *strongest)) {
            thread.standing.push_back(place);
        }
    }
    std::ranges::sort(thread.standing, {},
                      [&](std::size_t place) { return thread.latest[place].signature.size(); });
}

void AggregateView::note_change(AgentId variable, Level level) {
    Level& first = changes_.try_emplace(variable, level).first->second;
    first = std::min(first, level);
}

const Proposal* AggregateView::latest(AgentId variable, AgentId author) const {
    const auto thread = threads_.find(variable);
    if (thread == threads_.end()) {
        return nullptr;
    }
    const auto found = std::ranges::find(thread->second.latest, author, &Proposal::author);
    return found != thread->second.latest.end() ? &*found : nullptr;
}

const Proposal* AggregateView::standing(AgentId variable, Level level) const {
    const Proposal* narrowest = nullptr;
    for_each_standing(variable, [&](const Proposal& proposal) {
        narrowest = level_of(proposal) <= level ? &proposal : narrowest;
    });
    return narrowest;
}

const Proposal* AggregateView::first_within(const Factor& factor) const {
    const Proposal* first = nullptr;
    for_each_standing(factor.variable, [&](const Proposal& proposal) {
        first = first == nullptr && factor.values.includes(proposal.values) ? &proposal : first;
    });
    return first;
}

bool AggregateView::is_replaced(const Proposal& proposal) const {
    return std::ranges::any_of(proposal.signature, [&](const Mark& mark) {
        const Proposal* const newest = latest(proposal.variable, mark.author);
        return newest != nullptr && newest->count() > mark.count;
    });
}

std::optional<Level> AggregateView::level_of(const Product& product) const {
    Level last = 0;
    for (const Factor& factor : product) {
        const Proposal* const proposal = first_within(factor);
        if (proposal == nullptr) {
            return std::nullopt;
        }
        last = std::max(last, level_of(*proposal));
    }
    return last;
}

Aggregate AggregateView::blame(const Product& product) const {
    Aggregate basis;
    basis.reserve(product.size());
    for (const Factor& factor : product) {
        if (const Proposal* const proposal = first_within(factor)) {
            basis.push_back(*proposal);
        }
    }
    return basis;
}

} // namespace discsp
