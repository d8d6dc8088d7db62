#include "problems/formats/input/unpack.hpp"

#include "problems/support/limits.hpp"
#include "problems/support/text.hpp"

#include <bzlib.h>
#include <fmt/core.h>
#include <lzma.h>
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>
#include <functional>
#include <memory>
#include <new>
#include <string_view>

namespace discsp {
namespace {

using namespace std::string_view_literals;
using Sink = std::function<void(std::string_view)>;
using Block = std::array<unsigned char, 65536>;

const unsigned char* start_of(std::string_view bytes) {
    return reinterpret_cast<const unsigned char*>(bytes.data());
}

std::string_view filled(const Block& block, std::size_t unused) {
    return {reinterpret_cast<const char*>(block.data()), block.size() - unused};
}

[[noreturn]] void broken(bool is_cut_off) {
    throw InputError(is_cut_off ? "the compressed file is cut off"
                                : "the compressed file is damaged");
}

// Each of these unpacks the stream that `bytes` start with, and removes it from them.

void gunzip(std::string_view& bytes, const Sink& sink) {
    constexpr int gzip_only = 16 + MAX_WBITS;
    z_stream stream{};
    if (inflateInit2(&stream, gzip_only) != Z_OK) {
        throw std::bad_alloc();
    }
    const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
    Block block; // filled before it is read
    for (int status = Z_OK; status != Z_STREAM_END;) {
        stream.next_in = start_of(bytes);
        stream.avail_in = static_cast<uInt>(std::min(bytes.size(), block.size()));
        stream.next_out = block.data();
        stream.avail_out = static_cast<uInt>(block.size());
        status = inflate(&stream, Z_NO_FLUSH);
        bytes.remove_prefix(static_cast<std::size_t>(stream.next_in - start_of(bytes)));
        sink(filled(block, stream.avail_out));
        if (status != Z_OK && status != Z_STREAM_END) {
            broken(status == Z_BUF_ERROR);
        }
    }
}

void bunzip2(std::string_view& bytes, const Sink& sink) {
    bz_stream stream{};
    if (BZ2_bzDecompressInit(&stream, 0, 0) != BZ_OK) {
        throw std::bad_alloc();
    }
    const std::unique_ptr<bz_stream, int (*)(bz_stream*)> closer(&stream, BZ2_bzDecompressEnd);
    Block block;
    for (int status = BZ_OK; status != BZ_STREAM_END;) {
        stream.next_in = const_cast<char*>(bytes.data()); // it is only read
        stream.avail_in = static_cast<unsigned>(std::min(bytes.size(), block.size()));
        stream.next_out = reinterpret_cast<char*>(block.data());
        stream.avail_out = static_cast<unsigned>(block.size());
        status = BZ2_bzDecompress(&stream);
        bytes.remove_prefix(static_cast<std::size_t>(stream.next_in - bytes.data()));
        sink(filled(block, stream.avail_out));
        const bool is_starved = status == BZ_OK && bytes.empty() && stream.avail_out > 0;
        if (is_starved || (status != BZ_OK && status != BZ_STREAM_END)) {
            broken(is_starved);
        }
    }
}

bool is_xz(std::string_view bytes) {
    return bytes.starts_with("\3757zXZ");
}

void unxz(std::string_view& bytes, const Sink& sink) {
    constexpr std::uint64_t most_memory = std::uint64_t{1} << 31U;
    lzma_stream stream{};
    if ((is_xz(bytes) ? lzma_stream_decoder(&stream, most_memory, 0)
                      : lzma_alone_decoder(&stream, most_memory)) != LZMA_OK) {
        throw std::bad_alloc();
    }
    const std::unique_ptr<lzma_stream, void (*)(lzma_stream*)> closer(&stream, lzma_end);
    stream.next_in = start_of(bytes);
    stream.avail_in = bytes.size();
    Block block;
    for (lzma_ret status = LZMA_OK; status != LZMA_STREAM_END;) {
        stream.next_out = block.data();
        stream.avail_out = block.size();
        status = lzma_code(&stream, LZMA_FINISH);
        sink(filled(block, stream.avail_out));
        if (status == LZMA_MEM_ERROR) {
            throw std::bad_alloc();
        }
        if (status == LZMA_MEMLIMIT_ERROR || status == LZMA_OPTIONS_ERROR ||
            status == LZMA_FORMAT_ERROR) {
            throw InputError("the file was compressed with options that are not supported");
        }
        if (status != LZMA_OK && status != LZMA_STREAM_END) {
            broken(status == LZMA_BUF_ERROR);
        }
    }
    bytes.remove_prefix(bytes.size() - stream.avail_in);
}

/// The old format has no mark. It has a byte of options, a dictionary's size, and a length of 64
/// bits that is unknown or modest, which no text would spell. Its data then start with a zero.
bool is_lzma(std::string_view bytes) {
    constexpr unsigned char option_bytes = 9 * 5 * 5;
    return bytes.size() > 13 && *start_of(bytes) < option_bytes &&
           bytes.substr(1, 4) != "\0\0\0\0"sv &&
           (bytes.substr(10, 4) == "\0\0\0\0"sv || bytes.substr(10, 4) == "\xff\xff\xff\0"sv);
}

/// Its mark is text, so the mark of its first block, or of its end, must follow.
bool is_bzip2(std::string_view bytes) {
    return bytes.starts_with("BZh") && bytes.size() > 4 &&
           (bytes.substr(4, 6) == "1AY&SY" || bytes.substr(4, 6) == "\x17rE8P\x90");
}

using Unpack = void (*)(std::string_view&, const Sink&);

Unpack unpacker_of(std::string_view bytes) {
    if (bytes.starts_with("\x1f\x8b")) {
        return gunzip;
    }
    if (is_bzip2(bytes)) {
        return bunzip2;
    }
    return is_xz(bytes) || is_lzma(bytes) ? unxz : nullptr;
}

/// Unpacks one stream after another, and gives how many bytes follow the last, padding aside.
std::size_t unpack_streams(std::string_view bytes, const Sink& sink) {
    while (const Unpack unpack = unpacker_of(bytes)) {
        unpack(bytes, sink);
        bytes.remove_prefix(std::min(bytes.find_first_not_of('\0'), bytes.size()));
    }
    return bytes.size();
}

void refuse_other_packing(std::string_view bytes) {
    struct Mark {
        std::string_view name;
        std::string_view bytes;
        std::size_t offset = 0;
    };
    constexpr auto marks = std::to_array<Mark>({{"zip", "PK\3\4"},
                                                {"zstd", "\x28\xb5\x2f\xfd"},
                                                {"7z", "7z\xbc\xaf"},
                                                {"rar", "Rar!\x1a"},
                                                {"lz4", "\x04\x22\x4d\x18"},
                                                {"lzip", "LZIP\1"},
                                                {"compress (.Z)", "\x1f\x9d"},
                                                {"tar", "\0ustar"sv, 256}});
    for (const Mark& mark : marks) {
        if (bytes.size() > mark.offset && bytes.substr(mark.offset).starts_with(mark.bytes)) {
            throw InputError(fmt::format(
                "{} is not supported; unpack the file, or use gzip, bzip2 or xz", mark.name));
        }
    }
}

std::string unpacked_once(std::string_view bytes, const Location& file, const Warn& warn) {
    // A large file is measured before it is kept, so that refusing one takes little memory.
    constexpr std::size_t kept_on_trust = 32'000'000;
    std::string text;
    std::size_t size = 0;
    const std::size_t left_over = unpack_streams(bytes, [&](std::string_view piece) {
        limits::unpacked_bytes.enforce(size += piece.size(), "the file unpacks to");
        text += size <= kept_on_trust ? piece : "";
    });
    if (size > kept_on_trust) {
        text.clear();
        text.reserve(size);
        unpack_streams(bytes, [&](std::string_view piece) { text += piece; });
    }
    if (left_over > 0) {
        warn(file.annotate(fmt::format("what follows the compressed data is ignored: {}",
                                       counted(left_over, "byte"))));
    }
    return text;
}

} // namespace

std::string unpacked(std::string bytes, const Location& file, const Warn& warn) {
    // A web server may compress a compressed file again.
    for (int layer = 0; layer < 2 && unpacker_of(bytes) != nullptr; ++layer) {
        bytes = unpacked_once(bytes, file, warn);
    }
    refuse_other_packing(bytes);
    return bytes;
}

} // namespace discsp
