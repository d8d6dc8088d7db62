#pragma once

#include "problems/support/errors.hpp"

#include <string>

namespace discsp {

/// The `bytes` of `file` as UTF-8. Their encoding is the first of these that applies: what a
/// byte-order mark shows, `encoding` unless it is empty, UTF-8 if they are valid as that, what an
/// XML declaration says, and with a warning Windows-1252.
std::string decoded(std::string bytes, const std::string& encoding, const Location& file,
                    const Warn& warn);

} // namespace discsp
