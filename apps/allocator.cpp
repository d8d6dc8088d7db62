/// Our programs allocate with mimalloc. The library leaves that choice to its host.

#include <mimalloc.h>

#include <cstddef>
#include <new>

namespace {

/// A round over many agents is spent mostly on translating addresses, unless pages are large.
[[gnu::constructor]] void prefer_large_pages() {
    mi_option_set_enabled_default(mi_option_large_os_pages, true);
}

void* or_throw(void* block) {
    if (block == nullptr) {
        throw std::bad_alloc();
    }
    return block;
}

} // namespace

// Those that come with mimalloc's C build abort when memory runs out.
// NOLINTBEGIN(misc-new-delete-overloads): its own `delete` frees these blocks
void* operator new(std::size_t size) {
    return or_throw(mi_malloc(size));
}
void* operator new[](std::size_t size) {
    return or_throw(mi_malloc(size));
}
void* operator new(std::size_t size, std::align_val_t alignment) {
    return or_throw(mi_malloc_aligned(size, static_cast<std::size_t>(alignment)));
}
// NOLINTEND(misc-new-delete-overloads)
