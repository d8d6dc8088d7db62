#pragma once

#include "tests/support/process.hpp"

#include <unistd.h>

namespace discsp::test {

/// Opens a file in Chromium, with no network. `out` is the page once its scripts have run, and
/// `err` holds ":CONSOLE" if one of them failed.
inline Finished open_in_browser(const std::string& path) {
    const Folder folder;
    Words command({"chromium", "--headless", "--disable-gpu", "--no-first-run",
                   "--disable-background-networking", "--disable-component-update",
                   "--host-resolver-rules=MAP * ~NOTFOUND", "--enable-logging=stderr",
                   "--user-data-dir=" + folder / "profile", "--dump-dom", "file://" + path});
    if (geteuid() == 0) {
        command.emplace_back("--no-sandbox"); // Chromium does not start as root otherwise
    }
    return Process(command).wait();
}

} // namespace discsp::test
