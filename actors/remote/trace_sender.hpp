#pragma once

#include "actors/wire/frames.hpp"

#include <atomic>
#include <functional>
#include <utility>

namespace discsp {

/// Sends a station's messages to the broker's trace, many to a frame.
class TraceSender {
public:
    explicit TraceSender(std::function<void(const Frame&)> to_broker)
        : to_broker_(std::move(to_broker)) {}

    /// Calls of these two must not overlap.
    void add(const SentMessage& message) {
        constexpr std::size_t messages_per_frame = 1024;
        if (trace_.messages.push_back(message); trace_.messages.size() == messages_per_frame) {
            flush();
        }
    }

    void flush() {
        if (!trace_.messages.empty()) {
            ++unread_;
            to_broker_(std::exchange(trace_, {}));
        }
    }

    void note_read() { --unread_; }

    /// If not, the agents wait for a broker that writes its trace more slowly than they talk.
    [[nodiscard]] bool has_room() const {
        constexpr int most_unread = 4;
        return unread_ < most_unread;
    }

private:
    std::function<void(const Frame&)> to_broker_;
    frame::Trace trace_;
    std::atomic<int> unread_ = 0;
};

} // namespace discsp
