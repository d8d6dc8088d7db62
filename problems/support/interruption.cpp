#include "problems/support/interruption.hpp"

#include <utility>

namespace discsp {
namespace {

constexpr std::int64_t work_between_checks = 8192;

thread_local const InterruptionScope* innermost_scope = nullptr;

} // namespace

InterruptionScope::InterruptionScope(std::function<void()> check)
    : check_(std::move(check)), outer_(std::exchange(innermost_scope, this)) {
    work_until_check_ = work_between_checks;
}

InterruptionScope::~InterruptionScope() {
    innermost_scope = outer_;
}

bool InterruptionScope::is_open() {
    return innermost_scope != nullptr;
}

void InterruptionScope::check_now() {
    work_until_check_ = work_between_checks;
    if (innermost_scope != nullptr) {
        innermost_scope->check_();
    }
}

} // namespace discsp
