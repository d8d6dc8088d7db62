#pragma once

#include "problems/support/errors.hpp"

#include <string>

namespace discsp {

/// The `bytes` of `file` as UTF-8. Their encoding is the first of these that applies: what a
/// byte-order mark shows, `encoding` unless it is empty, UTF-8 if they are valid as that, what an
/// XML declaration says, and with a warning Windows-1252.
std::string decoded(std::string bytes, const std::string& encoding, const Location& file,
                    const Warn& warn);

/// The line, counted from 1, that holds the byte at `offset`.
std::size_t line_at(std::string_view text, std::size_t offset);

} // namespace discsp
