#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

/// Long loops mark where they may be abandoned, and whoever starts the work says when they are.
namespace discsp {

/// While it lives, the interruption points of this thread call `check`, which throws to abandon the
/// work. Only the innermost scope counts, and outside any the points do nothing.
class InterruptionScope {
public:
    explicit InterruptionScope(std::function<void()> check);
    InterruptionScope(const InterruptionScope&) = delete;
    InterruptionScope& operator=(const InterruptionScope&) = delete;
    ~InterruptionScope();

    /// Whether this thread is doing work that may be abandoned.
    static bool is_open();

    static void check_now();

private:
    friend void interruption_point(std::size_t work);

    static inline thread_local std::int64_t work_until_check_ = 0;

    std::function<void()> check_;
    const InterruptionScope* outer_;
};

/// `work` counts the small steps, such as operators evaluated, since the caller's last point. Only
/// about one point in each millisecond of work checks, so the others cost next to nothing.
inline void interruption_point(std::size_t work = 1) {
    if ((InterruptionScope::work_until_check_ -= static_cast<std::int64_t>(work)) < 0) {
        InterruptionScope::check_now();
    }
}

} // namespace discsp
