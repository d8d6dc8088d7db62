#include "problems/formats/source.hpp"

#include "problems/model/limits.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>

namespace discsp {
namespace {

using namespace std::string_view_literals;

[[noreturn]] void unreadable(const std::string& name) {
    throw InputError(
        fmt::format("{}: cannot read the file: {}", name, std::generic_category().message(errno)));
}

void check_size(const std::string& name, std::uintmax_t bytes) {
    if (bytes > limits::file_bytes) {
        throw InputError(fmt::format("{}: the file is larger than the limit of {} bytes", name,
                                     limits::file_bytes));
    }
}

std::string read_all(std::FILE* file, const std::string& name) {
    std::string bytes;
    std::array<char, 65536> block{};
    while (const std::size_t count = std::fread(block.data(), 1, block.size(), file)) {
        check_size(name, bytes.size() + count);
        bytes.append(block.data(), count);
    }
    if (std::ferror(file) != 0) {
        unreadable(name);
    }
    return bytes;
}

struct Converted {
    /// As far as the bytes made sense.
    std::string text;
    bool whole;
};

Converted to_utf8(std::string& bytes, const char* encoding) {
    const std::unique_ptr<void, int (*)(iconv_t)> converter(iconv_open("UTF-8", encoding),
                                                            iconv_close);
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
    return result;
}

/// The encoding that a byte-order mark, or the zero half of a first ASCII letter, gives away.
const char* wide_encoding(std::string_view bytes) {
    if (bytes.starts_with("\xff\xfe\0\0"sv) || bytes.starts_with("\0\0\xfe\xff"sv)) {
        return "UTF-32";
    }
    if (bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff")) {
        return "UTF-16";
    }
    if (bytes.size() >= 2 && (bytes[0] == '\0') != (bytes[1] == '\0')) {
        return bytes[0] == '\0' ? "UTF-16BE" : "UTF-16LE";
    }
    return nullptr;
}

void reject_binary(std::string_view text, const Location& file) {
    if (const std::size_t zero = text.find('\0'); zero != std::string_view::npos) {
        throw InputError(file.at_line(line_at(text, zero)),
                         "this is not a text file: it holds a zero byte");
    }
}

std::string decoded(std::string bytes, const Location& file, const Warn& warn) {
    const char* encoding = wide_encoding(bytes);
    if (encoding == nullptr) {
        reject_binary(bytes, file);
        if (std::ranges::all_of(bytes, [](unsigned char byte) { return byte < 0x80; })) {
            return bytes;
        }
        Converted same = to_utf8(bytes, "UTF-8");
        if (same.whole) {
            return std::move(same.text);
        }
        encoding = "Windows-1252";
        warn(file.at_line(line_at(same.text, same.text.size()))
                 .annotate("this is not UTF-8, so the file is read as Windows-1252"));
    }
    Converted converted = to_utf8(bytes, encoding);
    if (!converted.whole) {
        throw InputError(file.at_line(line_at(converted.text, converted.text.size())),
                         fmt::format("this is not valid {}; save the file as UTF-8", encoding));
    }
    reject_binary(converted.text, file);
    return std::move(converted.text);
}

void unify_line_ends(std::string& text) {
    std::size_t kept = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] != '\r') {
            text[kept++] = text[at];
        } else if (at + 1 == text.size() || text[at + 1] != '\n') {
            text[kept++] = '\n';
        }
    }
    text.resize(kept);
}

} // namespace

std::size_t line_at(std::string_view text, std::size_t offset) {
    return 1 + static_cast<std::size_t>(std::ranges::count(text.substr(0, offset), '\n'));
}

Source read_source(const std::string& path, const Warn& warn) {
    if (path == "-") {
        const std::string name = "<stdin>";
        return decode_source(name, read_all(stdin, name), warn);
    }
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"),
                                                               std::fclose);
    if (!file) {
        unreadable(path);
    }
    std::error_code not_a_plain_file;
    if (const auto size = std::filesystem::file_size(path, not_a_plain_file); !not_a_plain_file) {
        check_size(path, size);
    }
    return decode_source(path, read_all(file.get(), path), warn);
}

Source decode_source(const std::string& name, std::string bytes, const Warn& warn) {
    const Location file{std::make_shared<const std::string>(name)};
    std::string text = decoded(std::move(bytes), file, warn);
    constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";
    while (text.starts_with(byte_order_mark)) {
        text.erase(0, byte_order_mark.size());
    }
    if (text.ends_with('\x1a')) { // DOS editors end a file with Ctrl-Z
        text.pop_back();
    }
    unify_line_ends(text);
    return {file, std::move(text)};
}

bool Lines::next() {
    while (!rest_.empty()) {
        ++number_;
        line_ = trimmed(take_until(rest_, '\n'));
        if (!line_.empty()) {
            return true;
        }
    }
    return false;
}

} // namespace discsp
