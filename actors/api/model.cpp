#include "actors/api/contents.hpp"
#include "problems/expression/parse.hpp"
#include "problems/formats/read.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace discsp {
namespace {

/// Runs `work`, and gives any error in it the public type and a start that says where it was.
template <class Work>
void guarded(const std::string& context, const Work& work) {
    try {
        work();
    } catch (const InputError& error) {
        throw ModelError(context + error.what());
    }
}

template <class Read>
void read_into(ModelContents& contents, std::size_t colors, const Read& read) {
    guarded("", [&] {
        contents.problem = read(ReadOptions{
            colors, [&](const std::string& warning) { contents.warnings.push_back(warning); }});
    });
    const Problem& problem = contents.problem;
    for (const AgentId agent : problem.agents.ids()) {
        contents.agents[problem.agents[agent]] = agent;
    }
    for (const VariableId variable : problem.variables.ids()) {
        contents.variables[problem.variables[variable].name] = variable;
    }
    for (const Constraint& constraint : problem.constraints) {
        contents.constraints.insert(constraint.name);
    }
}

AgentId agent_named(ModelContents& contents, const std::string& name) {
    const auto known = contents.agents.find(name);
    return known != contents.agents.end()
               ? known->second
               : contents.agents[name] = contents.problem.agents.add(name);
}

template <class MakeDomain>
void add(ModelContents& contents, const std::string& name, const std::string& agent,
         const MakeDomain& make_domain) {
    guarded(fmt::format("variable {}: ", in_quotes(name)), [&] {
        if (contents.variables.contains(name)) {
            throw InputError("the name is repeated");
        }
        DomainPtr domain = make_domain();
        contents.variables[name] = contents.problem.variables.add(
            {name, std::move(domain), agent_named(contents, agent.empty() ? name : agent), {}});
    });
}

/// `define(domains)` gives the relation over the variables called `names`.
template <class Define>
void constrain(ModelContents& contents, const std::string& name,
               const std::vector<std::string>& names, const std::string& agent,
               const Define& define) {
    if (contents.constraints.contains(name)) {
        throw InputError("the name is repeated");
    }
    Constraint constraint{.name = name, .scope = {}, .relation = {}};
    std::vector<DomainPtr> domains;
    for (const std::string& variable : names) {
        const auto found = contents.variables.find(variable);
        if (found == contents.variables.end() ||
            std::ranges::count(constraint.scope, found->second) > 0) {
            throw InputError(fmt::format("{} variable {}",
                                         found == contents.variables.end() ? "unknown" : "repeated",
                                         in_quotes(variable)));
        }
        constraint.scope.push_back(found->second);
        domains.push_back(contents.problem.variables[found->second].domain);
    }
    constraint.relation = define(std::move(domains));
    if (!agent.empty()) {
        constraint.holder = agent_named(contents, agent);
    }
    contents.constraints.insert(name);
    contents.problem.constraints.add(std::move(constraint));
}

} // namespace

Model::Model() : contents_(std::make_unique<ModelContents>()) {}

Model::Model(const Model& other) : contents_(std::make_unique<ModelContents>(*other.contents_)) {}

Model& Model::operator=(const Model& other) {
    contents_ = std::make_unique<ModelContents>(*other.contents_);
    return *this;
}

Model::~Model() = default;

Model Model::load(const std::vector<std::string>& paths, std::size_t colors) {
    Model model;
    read_into(*model.contents_, colors,
              [&](const ReadOptions& options) { return read_problem_files(paths, options); });
    return model;
}

Model Model::parse(const std::string& text, std::size_t colors) {
    Model model;
    read_into(*model.contents_, colors, [&](const ReadOptions& options) {
        return read_problem(std::vector{decode_source("<text>", text, options.warn)}, options);
    });
    return model;
}

const std::vector<std::string>& Model::warnings() const {
    return contents_->warnings;
}

void Model::add_variable(const std::string& name, std::vector<Literal> values,
                         const std::string& agent) {
    add(*contents_, name, agent, [&] { return Domain::list(name, std::move(values)); });
}

void Model::add_integer(const std::string& name, std::int64_t first, std::int64_t last,
                        const std::string& agent) {
    add(*contents_, name, agent, [&] {
        return contents_->ranges.try_emplace({first, last}, Domain::range(name, first, last))
            .first->second;
    });
}

void Model::require(const std::string& name, const std::string& expression,
                    const std::string& agent) {
    guarded(fmt::format("constraint {}: ", in_quotes(name)), [&] {
        ParsedExpression parsed = parse_expression(expression);
        constrain(*contents_, name, parsed.names, agent, [&](std::vector<DomainPtr> domains) {
            return contents_->formulas.relation(
                std::move(domains),
                {std::move(parsed.expression), Formula::Meaning::requirement, {}, {}});
        });
    });
}

void Model::require_that(const std::string& name, const std::vector<std::string>& variables,
                         Test test, const std::string& agent) {
    guarded(fmt::format("constraint {}: ", in_quotes(name)), [&] {
        if (!test) {
            throw InputError("its callable is empty");
        }
        constrain(*contents_, name, variables, agent, [&](std::vector<DomainPtr> domains) {
            return std::make_shared<const Relation>(std::move(domains), std::move(test));
        });
    });
}

} // namespace discsp
