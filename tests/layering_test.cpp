#include "tests/support/process.hpp"

#include <catch2/catch.hpp>

#include <sstream>

namespace discsp::test {

TEST_CASE("layers include and link only those before them, and only actors includes CAF") {
    const Words layers{"problems", "algorithms", "actors", "apps", "tests"};
    const std::filesystem::path root = DISCSP_SOURCE_DIR;
    std::size_t includes = 0;
    for (auto layer = layers.begin(); *layer != "tests"; ++layer) {
        for (const auto& file : std::filesystem::recursive_directory_iterator(root / *layer)) {
            std::istringstream lines(file.is_regular_file() ? contents_of(file) : "");
            for (std::string line; std::getline(lines, line);) {
                INFO(file.path() << ": " << line);
                const bool is_include = line.starts_with("#include");
                includes += is_include ? 1 : 0;
                if (line.starts_with("#include <caf/") || line.find("CAF::") != std::string::npos) {
                    CHECK((*layer == "actors" ||
                           file.path() == root / "apps/benchmark/bare_caf.cpp" ||
                           file.path().parent_path() == root / "apps/examples"));
                }
                for (auto later = layer + 1; later != layers.end(); ++later) {
                    if ((is_include && line.find(*later + "/") != std::string::npos) ||
                        line.find(" discsp_" + *later) != std::string::npos) {
                        FAIL_CHECK(*layer << " depends on " << *later);
                    }
                }
            }
        }
    }
    CHECK(includes > 100);
}

} // namespace discsp::test
