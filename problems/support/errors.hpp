#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

namespace discsp {

/// Where something was written. Generated problems have no file, and a whole file has no line.
struct Location {
    std::shared_ptr<const std::string> file;
    std::size_t line = 0;

    [[nodiscard]] Location at_line(std::size_t other) const { return {file, other}; }

    /// `file:line`, or as much of it as is known.
    [[nodiscard]] std::string text() const;

    /// `file:line: message`.
    [[nodiscard]] std::string annotate(std::string_view message) const;
};

/// Something that the user can mend: a bad file, flag or setting.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;

    InputError(const Location& where, std::string_view cause)
        : std::runtime_error(where.annotate(cause)) {}
};

/// Receives warnings, since the library itself never prints.
using Warn = std::function<void(const std::string&)>;

/// Long work calls it now and then. To abandon the work, it throws.
using Checkpoint = std::function<void()>;

} // namespace discsp
