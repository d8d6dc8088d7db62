#pragma once

#include "problems/support/errors.hpp"

#include <string>

namespace discsp {

/// What the `bytes` of `file` hold if they are gzip, bzip2, xz or lzma, and else those bytes.
/// Throws `InputError` if they are damaged, cut off, too large, or packed in another way.
std::string unpacked(std::string bytes, const Location& file, const Warn& warn);

} // namespace discsp
