#pragma once

#include "tests/support/process.hpp"

namespace discsp::test {

/// Opens a file in Chromium, with no network. `out` is the page once its scripts have run, and
/// `err` holds ":CONSOLE" if one of them failed.
inline Finished open_in_browser(const std::string& path) {
    const Folder folder;
    return Process({"chromium", "--headless", "--no-sandbox", "--disable-gpu", "--no-first-run",
                    "--disable-background-networking", "--disable-component-update",
                    "--host-resolver-rules=MAP * ~NOTFOUND", "--enable-logging=stderr",
                    "--user-data-dir=" + folder / "profile", "--dump-dom", "file://" + path})
        .wait();
}

} // namespace discsp::test
