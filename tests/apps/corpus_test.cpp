#include "problems/support/text.hpp"
#include "tests/support/json.hpp"
#include "tests/support/problems.hpp"

#include <catch2/catch.hpp>

namespace discsp::test {

TEST_CASE("public graphs and formulas get their known answers") {
    const std::string corpus = DISCSP_SOURCE_DIR "/../shared/corpus/";
    const std::string manifest = contents_of(corpus + "manifest.tsv");
    if (manifest.empty()) {
        return skip("the corpus of public files is not beside the project");
    }
    std::size_t solved = 0;
    for (std::string_view rows = manifest; !rows.empty();) {
        std::string_view row = take_until(rows, '\n');
        const auto next = [&] { return std::string(take_until(row, '\t')); };
        const Words cells{next(), next(), next(), next(), next(), next()};
        const auto& [file, colours, answer, easy, solution] =
            std::tie(cells[0], cells[1], cells[2], cells[3], cells[5]);
        if (!file.starts_with("col/") && !file.starts_with("cnf/")) {
            continue;
        }
        INFO(file << " " << colours);
        Words words{"solve", corpus + file};
        if (!colours.empty()) {
            words.insert(words.end(), {"--colors", colours});
        }
#ifdef NDEBUG // unoptimised, the longer proofs would take minutes
        const bool is_quick = easy == "yes";
#else
        const bool is_quick = easy == "yes" && answer == "satisfiable";
#endif
        if (is_quick) {
            CHECK(run_json(words)["status"] == (answer == "satisfiable" ? "solved" : answer));
            ++solved;
        }
        if (!solution.empty()) {
            words[0] = "check";
            words.insert(words.end(), {"--solution", corpus + solution});
            CHECK(run_json(words)["valid"] == true);
        }
    }
    CHECK(solved > 10);
}

} // namespace discsp::test
