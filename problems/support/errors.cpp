#include "problems/support/errors.hpp"

#include <fmt/core.h>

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

} // namespace discsp
