#include "apps/cli/memory_reserve.hpp"

#include "problems/support/interruption.hpp"

#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>
#include <atomic>

namespace discsp::cli {
namespace {

const std::size_t reserve_bytes =
    std::min(std::size_t{256} << 20U, address_space_limit() / 16 >> 20U << 20U);

std::atomic<char*> reserved_block = nullptr;

bool free_reserve() {
    char* const block = reserved_block.exchange(nullptr);
    return block != nullptr && munmap(block, reserve_bytes) == 0;
}

void on_failed_allocation() {
    if (!free_reserve() || InterruptionScope::is_open()) {
        throw std::bad_alloc();
    }
}

} // namespace

std::size_t address_space_limit() {
    rlimit addresses{RLIM_INFINITY, RLIM_INFINITY};
    rlimit data = addresses;
    getrlimit(RLIMIT_AS, &addresses);
    getrlimit(RLIMIT_DATA, &data);
    return std::min(addresses.rlim_cur, data.rlim_cur);
}

MemoryReserve::MemoryReserve() : earlier_handler_(std::set_new_handler(on_failed_allocation)) {
    renew();
}

MemoryReserve::~MemoryReserve() {
    std::set_new_handler(earlier_handler_);
    free_reserve();
}

/// It is writable so that it counts under every kind of limit, and never touched, so it takes no
/// real memory.
void MemoryReserve::renew() {
    if (reserved_block != nullptr) {
        return;
    }
    void* const twice = mmap(nullptr, 2 * reserve_bytes, PROT_READ | PROT_WRITE,
                             MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (twice != MAP_FAILED) {
        munmap(static_cast<char*>(twice) + reserve_bytes, reserve_bytes);
        reserved_block = static_cast<char*>(twice);
    }
}

} // namespace discsp::cli
