#include "apps/experiment/reading.hpp"
#include "problems/formats/read.hpp"
#include "problems/generators/kinds.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <set>

namespace discsp::experiment {
namespace {

class SubjectReader {
public:
    SubjectReader(const std::string& folder, const Warn& warn, Experiment& experiment)
        : folder_(folder), warn_(warn), experiment_(experiment) {}

    void add_subjects(const YamlNode& node) {
        if (node.is_scalar()) {
            return add_file(node, 0);
        }
        if (const YamlNode* const kind = node.find("generate")) {
            return add_generated(node, *kind);
        }
        allow_keys(node, "a problem without 'generate'", {"generate", "files", "colors"});
        for (const YamlNode* const file :
             one_or_more(node.require("files", "a problem"), "'files'")) {
            if (const YamlNode* const colours = node.find("colors")) {
                for (const YamlNode* const each : one_or_more(*colours, "'colors'")) {
                    add_file(*file,
                             positive(each->as_text("'colors'"), each->location, "'colors'"));
                }
            } else {
                add_file(*file, 0);
            }
        }
    }

private:
    void add_file(const YamlNode& node, std::size_t colours) {
        const std::string& written = node.as_text("a file");
        const std::string path = folder_ / (written == "-" ? "./-" : written);
        const Source source = at(node.location, [&] { return read_source(path, warn_); });
        ReadOptions options;
        options.colours = colours;
        options.warn = warn_;
        auto problem = std::make_shared<const Problem>(at(node.location, [&] {
            return read_problem({&source, 1}, options);
        }));
        Levels levels{{"problem", written}};
        if (colours > 0) {
            levels["colors"] = std::to_string(colours);
            add_factor("colors");
        }
        experiment_.inputs.push_back(path);
        add({std::move(levels), node.location,
             fmt::format("{} {}", std::hash<std::string>()(source.text), colours),
             [problem = std::move(problem)](std::uint64_t /*seed*/) { return problem; }});
    }

    void add_generated(const YamlNode& node, const YamlNode& name) {
        const std::string& wanted = name.as_text("'generate'");
        const GeneratorKind* const kind =
            at(name.location, [&] { return &find_generator(wanted); });
        std::vector<std::string> keys{"generate"};
        for (const GeneratorParameter& parameter : kind->parameters) {
            keys.emplace_back(parameter.name);
        }
        allow_keys(node, kind->name, keys);
        std::vector<YamlNode::Entry> parameters = node.entries;
        std::erase_if(parameters, [](const auto& entry) { return entry.key->text == "generate"; });
        for (const YamlNode::Entry& entry : parameters) {
            add_factor(entry.key->text);
        }
        for (const Combination& arguments : combinations(parameters)) {
            Subject subject{{arguments.begin(), arguments.end()},
                            node.location,
                            std::string(kind->name),
                            [kind, arguments](std::uint64_t seed) {
                                return std::make_shared<const Problem>(
                                    kind->generate(arguments, seed));
                            }};
            subject.levels["problem"] = kind->name;
            for (const auto& [key, value] : arguments) {
                subject.identity += fmt::format(" {}={}", key, value);
            }
            // A size that no problem has should not come to light an hour into the runs.
            at(node.location, [&] { return subject.make(1); });
            add(std::move(subject));
        }
    }

    void add_factor(const std::string& factor) {
        if (std::ranges::count(experiment_.factors, factor) == 0) {
            experiment_.factors.push_back(factor);
        }
    }

    void add(Subject subject) {
        if (!subjects_.insert(subject.levels).second) {
            throw InputError(subject.location, "a problem is listed twice");
        }
        check_size(subjects_.size(), most_cells, subject.location, "cells");
        experiment_.subjects.push_back(std::move(subject));
    }

    std::filesystem::path folder_;
    const Warn& warn_;
    Experiment& experiment_;
    std::set<Levels> subjects_;
};

} // namespace

void read_subjects(const YamlNode& problems, const std::string& folder, const Warn& warn,
                   Experiment& experiment) {
    SubjectReader reader(folder, warn, experiment);
    for (const YamlNode* const node : one_or_more(problems, "'problems'")) {
        reader.add_subjects(*node);
    }
}

} // namespace discsp::experiment
