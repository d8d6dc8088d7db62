#include "apps/benchmark/node_process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <system_error>

namespace discsp::benchmark {

NodeProcess::NodeProcess() {
    std::array<std::string, 3> words{
        std::filesystem::read_symlink("/proc/self/exe").replace_filename("discsp"), "node",
        "--listen=127.0.0.1:0"};
    const std::array<char*, 4> arguments{words[0].data(), words[1].data(), words[2].data(),
                                         nullptr};
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) {
        throw std::system_error(errno, std::generic_category(), "cannot make a pipe");
    }
    posix_spawn_file_actions_t actions{};
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDERR_FILENO);
    const int error = posix_spawn(&id_, arguments[0], &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    std::string line;
    for (char letter = 0; read(ends[0], &letter, 1) == 1 && letter != '\n';) {
        line += letter;
    }
    close(ends[0]);
    if (error != 0) {
        throw std::system_error(error, std::generic_category(), "cannot start " + words[0]);
    }
    address_ = line.substr(line.rfind(' ') + 1);
}

NodeProcess::~NodeProcess() {
    kill(id_, SIGTERM);
    waitpid(id_, nullptr, 0);
}

std::size_t NodeProcess::resident_kilobytes() const {
    std::size_t pages = 0;
    std::ifstream(fmt::format("/proc/{}/statm", id_)) >> pages >> pages;
    return pages * static_cast<std::size_t>(sysconf(_SC_PAGESIZE)) / 1024;
}

} // namespace discsp::benchmark
