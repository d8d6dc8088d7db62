#pragma once

#include "tests/support/json.hpp"

namespace discsp::test {

/// Opens a file in Chromium, with no network. `out` is the page once its scripts have run, and
/// `err` holds ":CONSOLE" if one of them failed.
Finished open_in_browser(const std::string& path, const Words& flags = {});

struct Screen {
    int width = 1200;
    bool is_dark = false;
};

inline constexpr int phone_width = 390;

/// What `script`, the body of a function, returns when it is run at the end of `page`. Throws if
/// any script fails.
Json ask_page(const std::string& page, const std::string& script, Screen screen = {});

/// What is wrong with the look of `page` on `screen`, one to a line: it is too wide, has the other
/// theme, breaks a short word, or has text that is hard to see, in a chart or outside one.
std::string flaws_of(const std::string& page, Screen screen);

} // namespace discsp::test
