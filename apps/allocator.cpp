/// Our programs allocate with mimalloc. The library leaves that choice to its host.

#include <mimalloc.h>

#include <cstddef>
#include <new>

namespace {

/// A round over many agents is spent mostly on translating addresses, unless pages are large.
[[gnu::constructor]] void prefer_large_pages() {
    mi_option_set_enabled_default(mi_option_large_os_pages, true);
}

/// As the standard's `new` does, it asks the handler for room until there is some.
template <class Allocate>
void* or_handle(const Allocate& allocate) {
    while (true) {
        if (void* const block = allocate()) {
            return block;
        }
        const std::new_handler handler = std::get_new_handler();
        if (handler == nullptr) {
            throw std::bad_alloc();
        }
        handler();
    }
}

} // namespace

// Those that come with mimalloc's C build abort when memory runs out.
// NOLINTBEGIN(misc-new-delete-overloads): its own `delete` frees these blocks
void* operator new(std::size_t size) {
    return or_handle([=] { return mi_malloc(size); });
}
void* operator new[](std::size_t size) {
    return or_handle([=] { return mi_malloc(size); });
}
void* operator new(std::size_t size, std::align_val_t alignment) {
    return or_handle([=] { return mi_malloc_aligned(size, static_cast<std::size_t>(alignment)); });
}

void* operator new[](std::size_t size, std::align_val_t alignment) {
    return operator new(size, alignment);
}
// NOLINTEND(misc-new-delete-overloads)
