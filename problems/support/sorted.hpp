#pragma once

#include <algorithm>
#include <functional>
#include <vector>

namespace discsp {

/// Sorts `items` by `key`, and keeps the first of each run of equals.
template <class T, class Key = std::identity>
void sort_and_drop_repeats(std::vector<T>& items, Key key = {}) {
    if (items.size() < 2) {
        return;
    }
    std::ranges::stable_sort(items, {}, key);
    const auto are_equal = [&](const T& left, const T& right) {
        return std::invoke(key, left) == std::invoke(key, right);
    };
    items.erase(std::unique(items.begin(), items.end(), are_equal), items.end());
}

} // namespace discsp
