#pragma once

#include "problems/support/errors.hpp"

#include <filesystem>
#include <string>
#include <string_view>

namespace discsp {

/// The text of one file, however it was saved, as UTF-8 with `\n` between lines.
struct Source {
    Location location;
    std::string text;
};

/// Reads the file at `path`, or standard input for `-`.
Source read_source(const std::string& path, const Warn& warn, const std::string& encoding = "");

/// Unpacks and decodes the `bytes` of a file called `name`. All input passes through here.
Source decode_source(const std::string& name, std::string bytes, const Warn& warn,
                     const std::string& encoding = "");

/// The name of the source's file without `.gz`, `.bz2`, `.xz` or `.lzma`.
std::filesystem::path unpacked_name(const Source& source);

/// Walks through the lines of a source that are not blank.
class Lines {
public:
    explicit Lines(const Source& source)
        : start_(source.location), rest_(source.text), was_ended_(source.text.ends_with('\n')) {}

    /// Moves to the next line; false at the end.
    bool next();

    /// The line without blanks at either end.
    [[nodiscard]] std::string_view text() const { return line_; }
    [[nodiscard]] Location location() const { return start_.at_line(number_); }

    /// Whether the source has a line end after its last line.
    [[nodiscard]] bool was_ended() const { return was_ended_; }

private:
    Location start_;
    std::string_view rest_;
    bool was_ended_;
    std::string_view line_;
    std::size_t number_ = 0;
};

} // namespace discsp
