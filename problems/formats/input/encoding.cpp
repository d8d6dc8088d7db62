#include "problems/formats/input/encoding.hpp"

#include "problems/support/text.hpp"
#include "problems/support/unicode.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <memory>
#include <optional>

namespace discsp {
namespace {

using namespace std::string_view_literals;

struct Converted {
    /// As far as the bytes made sense.
    std::string text;
    bool whole;
};

Converted to_utf8(std::string& bytes, const std::string& encoding) {
    iconv_t opened = iconv_open("UTF-8", encoding.c_str());
    if (reinterpret_cast<std::intptr_t>(opened) == -1) {
        throw InputError(fmt::format("unknown encoding {}", in_quotes(encoding)));
    }
    const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
    Converted result{{}, true};
    char* in = bytes.data();
    std::array<char, 4096> block{};
    for (std::size_t in_left = bytes.size(); in_left > 0 && result.whole;) {
        char* out = block.data();
        std::size_t out_left = block.size();
        const std::size_t status = iconv(converter.get(), &in, &in_left, &out, &out_left);
        result.whole = status != static_cast<std::size_t>(-1) || errno == E2BIG;
        result.text.append(block.data(), out);
    }
    // Some code pages hold a letter back, in case an accent follows it.
    char* out = block.data();
    std::size_t out_left = block.size();
    iconv(converter.get(), nullptr, nullptr, &out, &out_left);
    result.text.append(block.data(), out);
    return result;
}

/// The encoding that a byte-order mark, or the zero bytes of a first ASCII letter, gives away.
std::string wide_encoding(std::string_view bytes) {
    if (bytes.starts_with("\xff\xfe\0\0"sv) || bytes.starts_with("\0\0\xfe\xff"sv)) {
        return "UTF-32";
    }
    if (bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff")) {
        return "UTF-16";
    }
    if (bytes.size() >= 4 && bytes.substr(1, 2) == "\0\0"sv &&
        (bytes[0] == '\0') != (bytes[3] == '\0')) {
        return bytes[0] == '\0' ? "UTF-32BE" : "UTF-32LE";
    }
    if (bytes.size() >= 2 && (bytes[0] == '\0') != (bytes[1] == '\0')) {
        return bytes[0] == '\0' ? "UTF-16BE" : "UTF-16LE";
    }
    return "";
}

void reject_binary(std::string_view text, const Location& file) {
    if (const std::size_t zero = text.find('\0'); zero != std::string_view::npos) {
        throw InputError(file.at_line(line_at(text, zero)),
                         "this is not a text file: it holds a zero byte");
    }
}

/// UTF-8 into which a few lines of Windows-1252 were pasted; nothing if they are not the fewer.
std::optional<std::string> mended(std::string_view bytes) {
    std::string text;
    std::ptrdiff_t lead = 0;
    while (!bytes.empty()) {
        std::string line(take_until(bytes, '\n'));
        if (!is_ascii(line)) {
            const bool is_valid = to_utf8(line, "UTF-8").whole;
            lead += is_valid ? 1 : -1;
            const Converted converted = to_utf8(line, is_valid ? "UTF-8" : "Windows-1252");
            if (!converted.whole) {
                return std::nullopt;
            }
            line = converted.text;
        }
        text += line + '\n';
    }
    return lead > 0 ? std::optional(std::move(text)) : std::nullopt;
}

/// What an XML declaration names, if that is a code page.
std::string declared_encoding(std::string_view bytes) {
    const std::string head = lower_case(trimmed(bytes.substr(0, std::min(bytes.find('>'), 200UL))));
    const std::size_t key = head.find("encoding");
    const std::size_t open = head.find_first_of("'\"", key);
    if (!head.starts_with("<?xml") || open == std::string::npos) {
        return "";
    }
    const std::string name = head.substr(open + 1, head.find(head[open], open + 1) - open - 1);
    return name.starts_with("utf") || name.find('/') != std::string::npos ? "" : name;
}

} // namespace

std::string decoded(std::string bytes, const std::string& encoding, const Location& file,
                    const Warn& warn) {
    std::string chosen = bytes.starts_with("\xef\xbb\xbf") ? "UTF-8" : wide_encoding(bytes);
    if (chosen.empty()) {
        chosen = encoding;
    }
    if (chosen.empty()) {
        reject_binary(bytes, file);
        if (is_ascii(bytes)) {
            return bytes;
        }
        Converted same = to_utf8(bytes, "UTF-8");
        if (same.whole) {
            return std::move(same.text);
        }
        chosen = declared_encoding(bytes);
        if (chosen.empty()) {
            chosen = "Windows-1252";
            std::optional<std::string> mixed = mended(bytes);
            warn(file.at_line(line_at(same.text, same.text.size()))
                     .annotate(fmt::format("this is not UTF-8, so {} read as Windows-1252; "
                                           "--encoding names another code page",
                                           mixed ? "such lines are" : "the file is")));
            if (mixed) {
                return std::move(*mixed);
            }
        }
    }
    Converted converted = to_utf8(bytes, chosen);
    if (!converted.whole) {
        throw InputError(
            file.at_line(line_at(converted.text, converted.text.size())),
            fmt::format("this is not valid {}; pass --encoding, or save the file as UTF-8",
                        printable(chosen)));
    }
    reject_binary(converted.text, file);
    return std::move(converted.text);
}

std::size_t line_at(std::string_view text, std::size_t offset) {
    return 1 + static_cast<std::size_t>(std::ranges::count(text.substr(0, offset), '\n'));
}

} // namespace discsp
