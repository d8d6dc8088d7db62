#include "problems/support/errors.hpp"

#include <fmt/core.h>

#include <new>
#include <system_error>

namespace discsp {

std::string Location::text() const {
    if (!file) {
        return {};
    }
    return line == 0 ? *file : fmt::format("{}:{}", *file, line);
}

std::string Location::annotate(std::string_view message) const {
    return file ? fmt::format("{}: {}", text(), message) : std::string(message);
}

bool is_exhaustion(const std::exception& error) {
    const auto* const system = dynamic_cast<const std::system_error*>(&error);
    return dynamic_cast<const std::bad_alloc*>(&error) != nullptr ||
           (system != nullptr && system->code() == std::errc::resource_unavailable_try_again);
}

std::string_view message_of(const std::exception& error) {
    if (!is_exhaustion(error)) {
        return error.what();
    }
    return dynamic_cast<const std::bad_alloc*>(&error) != nullptr
               ? "out of memory"
               : "out of memory or of threads: no more can be started";
}

} // namespace discsp
