#include "tests/support/json.hpp"
#include "tests/support/network.hpp"

#include <catch2/catch.hpp>

#include <regex>
#include <sstream>

namespace discsp::test {
namespace {

using Catch::Contains;

/// What the first group of `pattern` matches at the start of each line.
Words line_starts(const std::string& text, const std::string& pattern) {
    const std::regex expression("^" + pattern);
    Words found;
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
        if (std::smatch match; std::regex_search(line, match, expression)) {
            found.push_back(match[1]);
        }
    }
    return found;
}

Words commands_in_help() {
    return line_starts(run({"--help"}).out, "  ([a-z]+)  ");
}

Words flags_in_help(const std::string& command) {
    return line_starts(run({command, "--help"}).out, "  (--[a-z0-9-]+)");
}

class BashCompletion {
public:
    BashCompletion() {
        folder_.write("script", run({"completion", "bash"}).out);
        folder_.write("week one.yaml", "");
        std::filesystem::create_directory(folder_ / "weeks");
    }

    /// `pieces` is `line` as bash cuts it, after the program's name.
    [[nodiscard]] Words offers(const std::string& line, const Words& pieces) const {
        const Finished bash = Process(Words{"bash", "-uc", R"(
            cd "$0" && source ./script
            COMP_LINE="discsp $1" COMP_WORDS=(discsp "${@:2}") COMP_CWORD=$(($# - 1))
            COMP_POINT=${#COMP_LINE} last=${COMP_WORDS[COMP_CWORD]}
            _discsp discsp "${last#[=:]}"
            printf '%s\n' "${COMPREPLY[@]}")",
                                            folder_ / ".", line} +
                                      pieces)
                                  .wait();
        CHECK(bash.err.empty());
        return line_starts(bash.out, "(.+)");
    }

private:
    Folder folder_;
};

} // namespace

TEST_CASE("bash completes every command and flag of the help") {
    const BashCompletion bash;
    const Words commands = commands_in_help();
    REQUIRE(commands.size() > 10);
    CHECK(bash.offers("", {""}) == commands + Words{"help", "--help", "--version"});
    for (const std::string& command : commands) {
        CHECK(bash.offers(command + " --", {command, "--"}) ==
              flags_in_help(command) + Words{"--help"});
    }
}

TEST_CASE("bash completes values, operands and paths") {
    const BashCompletion bash;
    Words algorithms{"auto"};
    for (const Json& algorithm : run_json({"algorithms"})) {
        algorithms.push_back(algorithm["name"]);
    }
    CHECK(bash.offers("solve --algorithm ", {"solve", "--algorithm", ""}) == algorithms);
    CHECK(bash.offers("solve --algorithm=", {"solve", "--algorithm", "="}) == algorithms);
    CHECK(bash.offers("solve --runtime=s", {"solve", "--runtime", "=", "s"}) == Words{"sim"});
    CHECK(bash.offers("solve --set nogoods=f", {"solve", "--set", "nogoods", "=", "f"}) ==
          Words{"full-view"});
    CHECK(bash.offers("solve --seed ", {"solve", "--seed", ""}).empty());
    CHECK(bash.offers("generate que", {"generate", "que"}) == Words{"queens"});
    CHECK(bash.offers("help sol", {"help", "sol"}) == Words{"solve"});
    CHECK(bash.offers("split --out w", {"split", "--out", "w"}) == Words{"weeks"});
    CHECK_THAT(bash.offers("solve --json w", {"solve", "--json", "w"}),
               Catch::UnorderedEquals(Words{"week one.yaml", "weeks"}));
    CHECK(bash.offers("nonsense ", {"nonsense", ""}).empty());
}

TEST_CASE("the man page and the scripts for zsh and fish have every command and flag") {
    const std::string page = std::regex_replace(run({"manual"}).out, std::regex(R"(\\-)"), "-");
    const std::string zsh = run({"completion", "zsh"}).out;
    const std::string fish = run({"completion", "fish"}).out;
    for (const std::string& command : commands_in_help()) {
        CHECK_THAT(page, Contains(".SS \"discsp " + command));
        CHECK_THAT(zsh, Contains("    " + command + ")\n"));
        for (const std::string& flag : flags_in_help(command)) {
            CHECK_THAT(page, Contains("\\fB" + flag + "\\fR"));
            CHECK_THAT(zsh, Contains(flag + "[") || Contains(flag + "=["));
            CHECK_THAT(fish, Contains(command + "' -l " + flag.substr(2) + " "));
        }
    }
    const Finished refused = run({"completion", "bsh"});
    CHECK(refused.code == 2);
    CHECK_THAT(refused.err, Contains("did you mean 'bash'"));
}

} // namespace discsp::test
