#include "algorithms/parts/nogood_store.hpp"

#include <algorithm>

namespace discsp {

std::size_t NogoodStore::Entry::hash() const {
    std::size_t sum = hash_of(own_slot, ruled_out);
    for (const Condition& condition : conditions) {
        sum += hash_of(condition.slot, condition.value);
    }
    return sum;
}

void NogoodStore::add(Value ruled_out, std::vector<Condition> conditions,
                      const SlotValues& values) {
    Entry entry{std::move(conditions), ruled_out, {}};
    const std::size_t hash = entry.hash();
    if (capacity_ == 0 || contains(entry, hash)) {
        return;
    }
    watchers_.resize(values.size());
    changed_at_.resize(values.size(), changes_);
    const auto index = static_cast<Index>(added_++ % capacity_);
    if (index < entries_.size()) {
        forget(index);
    } else {
        entries_.emplace_back();
    }
    choose_watch(entry, values);
    watchers_of(entry.watched).push_back(index);
    by_hash_.emplace(hash, index);
    entries_[index] = std::move(entry);
}

std::span<const NogoodStore::Index> NogoodStore::violated(Value value, const SlotValues& values,
                                                          Turn& turn) {
    for (const Slot slot : changed_) {
        review({slot, values[slot]}, values, turn);
    }
    changed_.clear();
    return review({own_slot, value}, values, turn);
}

/// Moves on the nogoods that watch `watched` and no longer should. Gives those that stay.
std::span<const NogoodStore::Index> NogoodStore::review(Condition watched, const SlotValues& values,
                                                        Turn& turn) {
    const auto found = watchers_[watched.slot].find(watched.value);
    if (found == watchers_[watched.slot].end()) {
        return {};
    }
    std::vector<Index>& list = found->second;
    turn.spend(list.size(), list.size());
    std::erase_if(list, [&](Index index) {
        Entry& entry = entries_[index];
        choose_watch(entry, values);
        if (entry.watched == watched) {
            return false;
        }
        watchers_of(entry.watched).push_back(index); // in another slot, so `list` stays put
        return true;
    });
    return list;
}

/// The slot that has kept its value longest is likely to go on keeping it.
void NogoodStore::choose_watch(Entry& entry, const SlotValues& values) const {
    constexpr std::uint64_t never = std::numeric_limits<std::uint64_t>::max();
    Condition best{own_slot, entry.ruled_out};
    std::uint64_t oldest = never;
    for (const Condition& condition : entry.conditions) {
        const std::uint64_t since = condition.holds(values) ? never : changed_at_[condition.slot];
        best = since < oldest ? condition : best;
        oldest = std::min(oldest, since);
    }
    entry.watched = best;
}

bool NogoodStore::contains(const Entry& entry, std::size_t hash) const {
    const auto [first, last] = by_hash_.equal_range(hash);
    return std::any_of(first, last, [&](const auto& candidate) {
        const Entry& known = entries_[candidate.second];
        return known.ruled_out == entry.ruled_out && known.conditions == entry.conditions;
    });
}

void NogoodStore::forget(Index index) {
    std::erase(watchers_of(entries_[index].watched), index);
    const auto [first, last] = by_hash_.equal_range(entries_[index].hash());
    by_hash_.erase(
        std::find_if(first, last, [&](const auto& pair) { return pair.second == index; }));
}

} // namespace discsp
