#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace discsp::cli {

/// Writes to standard output, and throws if that fails.
void print(std::string_view text);

void warn(const std::string& message);

/// For a process that others wait on. If nobody reads standard error any more, the line is dropped.
void log(const std::string& message);
void log_warning(const std::string& message);

/// Rows as aligned columns after `indent`. Cells are made safe for a terminal.
std::string columns(const std::vector<std::vector<std::string>>& rows,
                    std::string_view indent = "");

/// A file that takes its name only once it is whole, so a failure leaves the old one in place.
/// A device or a pipe is written directly.
class OutputFile {
public:
    /// Throws `InputError` if `path` cannot be written, or is one of `inputs`.
    OutputFile(const std::string& path, std::span<const std::string> inputs);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    void write(std::string_view text);

    /// Frees the descriptor, if the commit is to come later.
    void close();
    void commit();

private:
    [[nodiscard]] std::string trouble() const;

    std::string name_;
    std::filesystem::path target_;
    std::string temporary_;
    std::FILE* file_ = nullptr;
};

} // namespace discsp::cli
