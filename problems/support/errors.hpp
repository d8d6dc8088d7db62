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
        : std::runtime_error(where.annotate(cause)), is_located_(where.file != nullptr) {}

    [[nodiscard]] bool is_located() const { return is_located_; }

private:
    bool is_located_ = false;
};

/// Runs `work`, and places at `where` any `InputError` of it that has no place yet.
template <class Work>
decltype(auto) located(const Location& where, const Work& work) {
    try {
        return work();
    } catch (const InputError& error) {
        throw error.is_located() ? error : InputError(where, error.what());
    }
}

/// Whether the system had no more memory or threads to give.
bool is_exhaustion(const std::exception& error);

/// Its `what()`, but plain words for such exhaustion. It allocates nothing.
std::string_view message_of(const std::exception& error);

/// Receives warnings, since the library itself never prints.
using Warn = std::function<void(const std::string&)>;

} // namespace discsp
