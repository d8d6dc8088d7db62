#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>

namespace discsp {

/// Carries news from actors to a thread that waits for it.
template <class Item>
class BlockingQueue {
public:
    void push(Item item) {
        const std::scoped_lock lock(mutex_);
        items_.push_back(std::move(item));
        arrived_.notify_one();
    }

    /// Gives nothing after a short wait, so that the caller can look at its limits.
    std::optional<Item> pop(std::chrono::milliseconds patience = std::chrono::milliseconds(20)) {
        std::unique_lock lock(mutex_);
        if (!arrived_.wait_for(lock, patience, [&] { return !items_.empty(); })) {
            return std::nullopt;
        }
        std::optional<Item> item(std::move(items_.front()));
        items_.pop_front();
        return item;
    }

private:
    std::mutex mutex_;
    std::condition_variable arrived_;
    std::deque<Item> items_;
};

} // namespace discsp
