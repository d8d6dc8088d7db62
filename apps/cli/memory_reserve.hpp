#pragma once

#include <cstddef>
#include <new>

namespace discsp::cli {

/// The bytes that this process may map. Without a limit it is the largest number.
std::size_t address_space_limit();

/// Lets a process that serves many runs outlive one that uses up its memory.
///
/// It holds back some address space, and frees that when an allocation fails. If a run's own work
/// asked, that gets `std::bad_alloc`, and the others have room until it is gone. Anything else,
/// such as the thread that serves all links, simply tries again. There can be only one.
class MemoryReserve {
public:
    MemoryReserve();
    MemoryReserve(const MemoryReserve&) = delete;
    MemoryReserve& operator=(const MemoryReserve&) = delete;
    ~MemoryReserve();

    /// Takes the reserve back, if it was freed and there is ample room again.
    static void renew();

private:
    std::new_handler earlier_handler_;
};

} // namespace discsp::cli
