#include "apps/benchmark/command.hpp"
#include "apps/benchmark/own_process.hpp"
#include "apps/benchmark/sections.hpp"
#include "problems/support/text.hpp"

#include <boost/program_options.hpp>
#include <fmt/ostream.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace discsp::benchmark {
namespace {

namespace po = boost::program_options;

struct Section {
    std::string_view name;
    std::string_view summary;
    void (*run)(const Options&);
    bool is_default = true;
};

constexpr std::array sections{
    Section{"reading", "time and memory to read a large graph", reading},
    Section{"messages", "ABT on actors against bare CAF and the simulator", messages},
    Section{"cycles", "cycles on the graphs of Yokoo and Hirayama's review", cycles},
    Section{"threads", "one thread against two, and the default against both", threads},
    Section{"nodes", "one process against nodes on loopback, and a node's memory", nodes},
    Section{"scale", "from a tiny problem to a million agents", scale},
    Section{"peers", "against pyDCOP and FRODO 2, if their commands are given", peers},
    Section{"central", "against toulbar2 and CaDiCaL, if they are installed", central},
    Section{"joint", "private runs against pooled and CP-SAT over time; only when named", joint,
            false},
    Section{"endurance", "memory over a ten-minute search; only when named", endurance, false}};

po::options_description describe_flags() {
    po::options_description flags("flags", 100);
    const auto text = [](const char* name) { return po::value<std::string>()->value_name(name); };
    auto add = flags.add_options();
    add("repeats", text("N"), "measure everything N times, in turns (default 3)");
    add("quick", "use tiny sizes, to see that it works");
    add("pydcop", text("CMD"), "pyDCOP's own command");
    add("frodo", text("CMD"),
        "a script that is called as 'CMD ALGORITHM ROUNDS FILE'. It must run FRODO's AgentFactory "
        "on FILE with the agent for dpop, syncbb, afb, adopt, dsa or mgm, with measureTime off and "
        "nbrCycles set to ROUNDS, and pass on its output");
    add("cp-sat", text("CMD"),
        "a script that is called as 'CMD FILE SECONDS'. It must run CP-SAT for that long on FILE, "
        "a "
        "CpModelProto in text format, and print its log");
    add("family", po::value<Words>()->value_name("KIND"),
        "joint: a generated family; repeatable (default all, unless --problem is given)");
    add("size", text("N"), "joint: their size, 1, 2 or 3 (default 2)");
    add("seeds", text("N"), "joint: generate each with the seeds 1 to N (default 1)");
    add("problem", po::value<Words>()->value_name("FILE"), "joint: a problem file; repeatable");
    add("seconds", text("S"), "joint: the longest time limit (default 20)");
    add("help", "show this");
    return flags;
}

void print_help(const po::options_description& flags) {
    fmt::print("usage: discsp-benchmark [FLAG...] [SECTION...]\n\nsections:\n");
    for (const Section& section : sections) {
        fmt::print("  {:<11}{}\n", section.name, section.summary);
    }
    fmt::print("\n{}", fmt::streamed(flags));
}

Words peer_command(const po::variables_map& given, const std::string& flag) {
    if (given.count(flag) == 0) {
        return {};
    }
    Words command = words_of(given[flag].as<std::string>());
    if (command.empty() || !is_installed(command.front())) {
        throw po::error(fmt::format("--{} needs a command that can be run", flag));
    }
    return command;
}

template <class Number>
Number positive(const po::variables_map& given, const std::string& flag, Number by_default) {
    if (given.count(flag) == 0) {
        return by_default;
    }
    const Number number = parse_number<Number>(given[flag].as<std::string>()).value_or(0);
    if (number <= 0 || !std::isfinite(number)) {
        throw po::error(
            fmt::format("--{} needs {}", flag,
                        std::is_integral_v<Number> ? "a whole number from 1" : "a number above 0"));
    }
    return number;
}

Words repeated(const po::variables_map& given, const std::string& flag) {
    return given.count(flag) != 0 ? given[flag].as<Words>() : Words();
}

Words families_of(const po::variables_map& given) {
    const Words all{"rosters", "charging", "projects", "meetings", "supply", "railways", "hosting"};
    const Words named = repeated(given, "family");
    for (const std::string& name : named) {
        if (std::ranges::count(all, name) == 0) {
            throw po::error("there is no family " + in_quotes(name) +
                            suggestion_or_choices(name, all));
        }
    }
    return named.empty() && given.count("problem") == 0 ? all : named;
}

JointOptions joint_options_of(const po::variables_map& given, const Options& options) {
    JointOptions joint{.families = families_of(given),
                       .size = positive(given, "size", options.sized<std::size_t>(2, 1)),
                       .seeds = positive<std::size_t>(given, "seeds", 1),
                       .files = repeated(given, "problem"),
                       .seconds = positive(given, "seconds", options.sized(20.0, 0.2)),
                       .cp_sat = peer_command(given, "cp-sat")};
    if (joint.size > 3) {
        throw po::error("--size needs 1, 2 or 3");
    }
    for (const std::string& path : joint.files) {
        if (!std::filesystem::is_regular_file(path)) {
            throw po::error("--problem needs a file, not " + in_quotes(path));
        }
    }
    return joint;
}

Options options_of(const po::variables_map& given) {
    Options options;
    options.repeats = positive(given, "repeats", options.repeats);
    options.is_quick = given.count("quick") != 0;
    options.pydcop = peer_command(given, "pydcop");
    options.frodo = peer_command(given, "frodo");
    options.joint = joint_options_of(given, options);
    return options;
}

std::vector<Section> sections_named(const Words& wanted) {
    const Words names = names_in(sections);
    std::vector<Section> chosen;
    for (const Section& section : sections) {
        if (wanted.empty() ? section.is_default : std::ranges::count(wanted, section.name) > 0) {
            chosen.push_back(section);
        }
    }
    for (const std::string& name : wanted) {
        if (std::ranges::count(names, name) == 0) {
            throw po::error("there is no section " + in_quotes(name) +
                            suggestion_or_choices(name, names));
        }
    }
    return chosen;
}

void run(const Words& arguments) {
    const po::options_description flags = describe_flags();
    const po::parsed_options parsed = po::command_line_parser(arguments).options(flags).run();
    po::variables_map given;
    po::store(parsed, given);
    if (given.count("help") != 0) {
        return print_help(flags);
    }
    const Options options = options_of(given);
    const std::vector<Section> chosen =
        sections_named(po::collect_unrecognized(parsed.options, po::include_positional));
    fmt::print("Figures are medians of {}, with the least and the most in brackets. "
               "A ratio is taken within each repeat.\n",
               counted(options.repeats, "repeat"));
    for (const Section& section : chosen) {
        fmt::print("\n## {}\n", section.name);
        in_own_process([&] {
            section.run(options);
            return Reading();
        });
    }
}

} // namespace
} // namespace discsp::benchmark

int main(int count, char** words) {
    std::setvbuf(stdout, nullptr, _IOLBF, 0); // a row shows as soon as it is measured
    try {
        discsp::benchmark::run({words + 1, words + count});
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "error: %s\n", error.what());
        return dynamic_cast<const boost::program_options::error*>(&error) != nullptr ? 2 : 1;
    }
}
