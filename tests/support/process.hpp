#pragma once

#include <sys/types.h>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace discsp::test {

using Words = std::vector<std::string>;

std::string contents_of(const std::filesystem::path& path);

/// A new folder that goes when the test ends.
class Folder {
public:
    Folder();
    Folder(const Folder&) = delete;
    Folder& operator=(const Folder&) = delete;
    ~Folder();

    [[nodiscard]] std::string operator/(const std::string& name) const { return path_ / name; }

    /// Gives the file's path.
    std::string write(const std::string& name, const std::string& bytes) const;

private:
    std::filesystem::path path_;
};

struct Finished {
    /// Minus the signal's number if one ended it.
    int code;
    std::string out;
    std::string err;
};

/// A child process, which is killed if it outlives this object.
class Process {
public:
    explicit Process(const Words& command, const std::string& input = "");
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;
    ~Process();

    [[nodiscard]] pid_t id() const { return id_; }
    void signal(int number) const;

    /// Waits until standard error holds `text`, and gives the rest of that line.
    std::string await(const std::string& text);

    bool has_ended();
    Finished wait();

private:
    Folder folder_;
    pid_t id_ = 0;
    std::optional<int> code_;
};

/// The built program's path, then `arguments`.
Words discsp(Words arguments);

inline Finished run(const Words& arguments, const std::string& input = "") {
    return Process(discsp(arguments), input).wait();
}

bool is_installed(const std::string& program);

/// The path of a file in `problems/examples`.
std::string example(const std::string& name);

} // namespace discsp::test
