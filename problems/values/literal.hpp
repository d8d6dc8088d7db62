#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>

namespace discsp {

/// A value as the user wrote it, with its type.
using Literal = std::variant<bool, std::int64_t, double, std::string>;

/// `true`, `3`, `3.0`, or the text itself.
std::string to_text(const Literal& literal);

/// Types an unquoted word. Only the plainest spellings are numbers or truth values, so that
/// `no`, `08`, `1e3` and `12:30` stay the text that they look like. `1e-05`, which is how
/// programs write JSON, is a number.
Literal literal_from_word(std::string_view word);

} // namespace discsp
