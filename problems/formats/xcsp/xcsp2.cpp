#include "problems/formats/building/builder.hpp"
#include "problems/formats/building/names.hpp"
#include "problems/formats/xcsp/readers.hpp"
#include "problems/formats/xcsp/xcsp2_definitions.hpp"
#include "problems/formats/xcsp/xcsp2_globals.hpp"

#include <tuple>
#include <variant>

namespace discsp {
namespace {

class Xcsp2Reader {
public:
    Xcsp2Reader(const Source& source, const Warn& warn)
        : document_(source), root_(document_.instance()), warn_(warn) {}

    Problem read() && {
        root_.allow_attributes({});
        std::ignore = root_.children({"presentation", "agents", "domains", "variables", "relations",
                                      "predicates", "functions", "constraints", "GuiPresentation"});
        std::ignore = root_.required_child("variables");
        if (const std::optional<XmlElement> presentation = root_.child("presentation")) {
            read_presentation(*presentation);
        }
        read_section("agents", "nbAgents", &Xcsp2Reader::read_agent, {"self"});
        read_section("domains", "nbDomains", &Xcsp2Reader::read_domain);
        read_section("variables", "nbVariables", &Xcsp2Reader::read_variable);
        read_section("relations", "nbRelations", &Xcsp2Reader::read_definition);
        read_section("predicates", "nbPredicates", &Xcsp2Reader::read_definition);
        read_section("functions", "nbFunctions", &Xcsp2Reader::read_definition);
        read_section("constraints", "nbConstraints", &Xcsp2Reader::read_constraint,
                     {"initialCost", "maximalCost"});
        if (const std::optional<XmlElement> constraints = root_.child("constraints")) {
            located(constraints->location(), [&] { read_total(*constraints); });
        }
        if (problem_.objective == Objective::satisfy && problem_.first_weighted() != nullptr) {
            problem_.objective = Objective::minimise;
        }
        return std::move(problem_);
    }

private:
    using Definition = std::variant<Xcsp2Relation, Xcsp2Formula>;

    /// Programs put whatever they like here, so only a near miss of what matters is an error.
    void read_presentation(const XmlElement& presentation) {
        for (const std::string& key : presentation.attribute_names()) {
            if (key != "maximize" && closest(key, {"maximize"})) {
                presentation.fail(fmt::format("the attribute {} is not supported{}", in_quotes(key),
                                              suggestion(key, {"maximize"})));
            }
        }
        const std::string name = presentation.attribute("name").value_or("?");
        problem_.name = name == "?" ? "" : name;
        if (presentation.flag("maximize")) {
            problem_.objective = Objective::maximise;
        }
        const std::string format = lower_case(presentation.attribute("format").value_or(""));
        is_distributed_dialect_ =
            format.find("frodo") != std::string::npos ||
            format.find("xdiscsp") != std::string::npos ||
            (root_.child("agents") && presentation.attribute("type") != "WCSP");
        if (format.find("frodo") != std::string::npos) {
            dialect_ = Xcsp2Dialect::frodo;
        } else if (is_distributed_dialect_ && format.find("xdiscsp") == std::string::npos) {
            dialect_ = Xcsp2Dialect::perhaps_frodo;
        }
        if (dialect_ != Xcsp2Dialect::specification && presentation.attribute("maximize") == "1") {
            warn_(presentation.location().annotate(
                "maximize=\"1\" is read as true, but FRODO minimises unless it is \"true\""));
        }
    }

    void read_section(const char* name, const char* count,
                      void (Xcsp2Reader::*read_one)(const XmlElement&),
                      XmlElement::Names attributes = {}) {
        const std::optional<XmlElement> section = root_.child(name);
        if (!section) {
            return;
        }
        attributes.emplace_back(count);
        section->allow_attributes(attributes);
        std::string singular = name;
        singular.pop_back();
        const std::vector<XmlElement> elements = section->children({singular});
        check_count(*section, count, elements.size(), warn_);
        for (const XmlElement& element : elements) {
            located(element.location(), [&] { (this->*read_one)(element); });
        }
    }

    void read_agent(const XmlElement& agent) {
        const std::string name = agent.required_attribute("name");
        if (agents_.find(name) == nullptr) {
            agents_.declare(name, agent.location(), builder_.agent(name));
        }
    }

    void read_domain(const XmlElement& element) {
        element.allow_attributes({"name", "nbValues"});
        const std::string name = element.required_attribute("name");
        DomainPtr domain = builder_.domain(name, intervals_in(element.text()));
        check_count(element, "nbValues", domain->size(), warn_);
        domains_.declare(name, element.location(), std::move(domain));
    }

    void read_variable(const XmlElement& element) {
        element.allow_attributes({"name", "domain", "agent", "type"});
        std::ignore = element.children({});
        if (const std::string type = element.attribute("type").value_or("decision");
            type != "decision") {
            element.fail(fmt::format("a variable of type {} is not supported", in_quotes(type)));
        }
        const std::string name = element.required_attribute("name");
        const DomainPtr& domain = domains_.at(element.required_attribute("domain"));
        variables_.declare(name, element.location(),
                           builder_.add_variable(name, domain, owner_of(element)));
    }

    std::optional<AgentId> owner_of(const XmlElement& element) {
        const std::string name = element.attribute("agent").value_or("");
        if (name.empty() || (name == "PUBLIC" && element.name() == "constraint")) {
            return std::nullopt;
        }
        if (agents_.find(name) == nullptr) {
            if (root_.child("agents")) {
                warn_(element.location().annotate(agents_.unknown(name)));
            }
            agents_.declare(name, element.location(), builder_.agent(name));
        }
        return agents_.at(name);
    }

    void read_definition(const XmlElement& element) {
        definitions_.declare(
            element.required_attribute("name"), element.location(),
            element.name() == "relation"
                ? Definition(
                      Xcsp2Relation(element, problem_.objective == Objective::maximise, warn_))
                : Definition(Xcsp2Formula(element, dialect_, builder_.budget, warn_)));
    }

    void read_constraint(const XmlElement& element) {
        element.allow_attributes({"name", "arity", "scope", "reference", "agent", "model"});
        std::ignore = element.children({"parameters"});
        Label label{element.attribute("name").value_or("constraint"), element.location(),
                    owner_of(element)};
        const term::Terms scope = terms_in(element.required_attribute("scope"), false);
        check_count(element, "arity", scope.size(), warn_);
        const std::optional<XmlElement> parameters = element.child("parameters");

        const std::string reference = element.required_attribute("reference");
        if (constexpr std::string_view prefix = "global:"; reference.starts_with(prefix)) {
            const auto resolve = [this](std::string_view word) { return terms_in(word, true); };
            return builder_.require(std::move(label),
                                    xcsp2_global(reference.substr(prefix.size()),
                                                 parameters ? parameters->text_and_marks() : "",
                                                 scope, resolve, builder_.budget));
        }
        const Definition& definition = definitions_.at(reference);
        const term::Terms arguments = parameters ? terms_in(parameters->text(), true) : scope;
        if (const auto* const relation = std::get_if<Xcsp2Relation>(&definition)) {
            if (!arguments.empty() && !std::ranges::equal(arguments, scope, is_same_variable)) {
                element.fail(
                    "<parameters> that differ from the scope are not supported for a relation");
            }
            return add_table(std::move(label), scope, *relation);
        }
        const auto& formula = std::get<Xcsp2Formula>(definition);
        Expression applied = formula.applied_to(arguments, builder_.budget);
        if (formula.is_cost()) {
            return builder_.add_cost(std::move(label), std::move(applied));
        }
        builder_.require(std::move(label), std::move(applied));
    }

    static bool is_same_variable(const Expression& argument, const Expression& variable) {
        const auto* const passed = argument.as<Expression::Parameter>();
        return passed != nullptr && passed->index == variable.as<Expression::Parameter>()->index;
    }

    void add_table(Label label, const term::Terms& scope, const Xcsp2Relation& relation) {
        builder_.add_table(std::move(label), scope, relation.tuples);
        const Constraint& added = problem_.constraints.back();
        const std::size_t rows = added.relation->table()->rows();
        if (relation.lacks_default && rows < count_tuples(added.relation->domains(), rows + 1)) {
            warn_(added.location.annotate("the relation has no defaultCost, so the tuples that it "
                                          "does not list are forbidden"));
        }
    }

    [[nodiscard]] term::Terms terms_in(std::string_view text, bool allows_integers) const {
        term::Terms terms;
        for (text = trimmed(text); !text.empty();) {
            const std::string_view word = take_word(text);
            const auto integer = allows_integers ? parse_number<std::int64_t>(word) : std::nullopt;
            if (integer && variables_.find(word) != nullptr) {
                throw InputError(
                    fmt::format("{} is both an integer and a variable", in_quotes(word)));
            }
            terms.push_back(integer ? term::number(*integer)
                                    : term::parameter(index_of(variables_.at(word))));
        }
        return terms;
    }

    void read_total(const XmlElement& constraints) {
        const Cost initial = xcsp2_cost(constraints.attribute("initialCost").value_or("0"));
        const Cost bound = xcsp2_cost(constraints.attribute("maximalCost").value_or("infinity"));
        if (initial.is_zero() && bound.is_forbidden()) {
            return;
        }
        if (is_distributed_dialect_ || problem_.objective == Objective::maximise) {
            return warn_(constraints.location().annotate(
                "initialCost and maximalCost are ignored, as FRODO ignores them"));
        }
        if (!initial.is_zero()) {
            builder_.add_table({"initialCost", constraints.location()}, {}, {0, {}, {}, initial},
                               false);
        }
        problem_.bound_total(bound, constraints.location());
    }

    XmlDocument document_;
    XmlElement root_;
    const Warn& warn_;
    ProblemBuilder builder_;
    Problem& problem_ = builder_.problem;
    bool is_distributed_dialect_ = false;
    Xcsp2Dialect dialect_ = Xcsp2Dialect::specification;
    Names<AgentId> agents_{"agent"};
    Names<DomainPtr> domains_{"domain"};
    Names<VariableId> variables_{"variable"};
    Names<Definition> definitions_{"relation, predicate or function"};
};

} // namespace

Problem read_xcsp2(const Source& source, const Warn& warn) {
    return Xcsp2Reader(source, warn).read();
}

} // namespace discsp
