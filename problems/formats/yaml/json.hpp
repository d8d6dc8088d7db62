#pragma once

#include <optional>
#include <string>
#include <string_view>

/// Where JSON is not quite a subset of YAML.
namespace discsp {

/// If `text` is made of JSON's tokens, and perhaps comments, gives it without the comments.
std::optional<std::string> json_without_comments(std::string_view text);

/// JSON writes a character beyond U+FFFF as two escapes, which YAML has only as one.
std::string with_surrogates_joined(std::string_view json);

} // namespace discsp
