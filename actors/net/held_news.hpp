#pragma once

#include "actors/net/frame_link.hpp"

#include <deque>
#include <mutex>
#include <utility>

namespace discsp {

/// Hands a link's news to its listener, and holds it while there is none. Any thread may call it.
class HeldNews {
public:
    void tell(LinkNews news) {
        const std::scoped_lock lock(mutex_);
        held_.push_back(std::move(news));
        hand_over();
    }

    void listen(FrameLink::Listener listener) {
        const std::scoped_lock lock(mutex_);
        listener_ = std::move(listener);
        hand_over();
    }

private:
    void hand_over() {
        for (; listener_ && !held_.empty(); held_.pop_front()) {
            if (!listener_(std::move(held_.front()))) {
                listener_ = nullptr;
            }
        }
    }

    std::mutex mutex_;
    FrameLink::Listener listener_;
    std::deque<LinkNews> held_;
};

} // namespace discsp
