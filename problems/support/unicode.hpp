#pragma once

#include <string>
#include <string_view>

/// Text that looks the same, or nearly, in different bytes. What is not UTF-8 is left as it is.
namespace discsp {

bool is_ascii(std::string_view text);

/// `text` with each letter and its accents as one character where Unicode has one: its NFC.
std::string with_composed_accents(std::string_view text);

/// `text` with a plain space for each no-break or other special one, and without those of no width.
std::string with_plain_spaces(std::string_view text);

/// `text` with ASCII for curly quotes, minus signs, en dashes and full-width characters.
std::string with_plain_signs(std::string_view text);

} // namespace discsp
