#include "apps/files/descriptor.hpp"

#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace discsp::files {

int checked(int result) {
    if (result < 0) {
        throw std::system_error(errno, std::generic_category());
    }
    return result;
}

Descriptor::~Descriptor() {
    if (is_open()) {
        close(number_);
    }
}

void Descriptor::write(std::string_view bytes) const {
    while (!bytes.empty()) {
        if (const ssize_t count = ::write(number_, bytes.data(), bytes.size()); count >= 0) {
            bytes.remove_prefix(static_cast<std::size_t>(count));
        } else if (errno == EAGAIN) {
            pollfd room{number_, POLLOUT, 0};
            poll(&room, 1, -1);
        } else if (errno != EINTR) {
            throw std::system_error(errno, std::generic_category());
        }
    }
}

void Descriptor::sync() const {
    if (fsync(number_) != 0 && errno != EINVAL && errno != ENOTSUP) {
        throw std::system_error(errno, std::generic_category());
    }
}

} // namespace discsp::files
