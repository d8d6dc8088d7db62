#include "problems/formats/xcsp/xml.hpp"

#include "problems/support/limits.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <new>

namespace discsp {
namespace {

bool is_element(pugi::xml_node node) {
    return node.type() == pugi::node_element;
}

bool only_annotates(std::string_view key) {
    return key == "id" || key == "note" || key == "class" || key == "description" ||
           key == "comment" || key.starts_with("xmlns") || key.starts_with("xsi:");
}

void append_text(pugi::xml_node node, std::string& text) {
    for (const pugi::xml_node child : node.children()) {
        if (!is_element(child)) {
            constexpr std::string_view no_break_space = "\xc2\xa0";
            for (std::string_view rest = child.value(); !rest.empty();) {
                const bool is_space = rest.starts_with(no_break_space);
                text += is_space ? ' ' : rest.front();
                rest.remove_prefix(is_space ? no_break_space.size() : 1);
            }
        } else if (child.first_child().empty()) {
            text += fmt::format(" <{}/> ", child.name());
        } else {
            text += fmt::format(" <{}> ", child.name());
            append_text(child, text);
            text += ' ';
        }
    }
}

} // namespace

Location XmlElement::location() const {
    return document_->location_at(node_.offset_debug());
}

std::optional<std::string> XmlElement::attribute(const char* key) const {
    const pugi::xml_attribute found = node_.attribute(key);
    return found.empty() ? std::nullopt : std::optional(std::string(trimmed(found.value())));
}

std::string XmlElement::required_attribute(const char* key) const {
    const std::optional<std::string> value = attribute(key);
    if (!value) {
        fail(fmt::format("<{}> has no attribute '{}'", name(), key));
    }
    return *value;
}

bool XmlElement::flag(const char* key) const {
    const std::string value = lower_case(attribute(key).value_or("false"));
    if (value != "true" && value != "1" && value != "false" && value != "0") {
        fail(fmt::format("'{}' must be true or false, not {}", key, in_quotes(value)));
    }
    return value == "true" || value == "1";
}

XmlElement::Names XmlElement::attribute_names() const {
    Names keys;
    for (const pugi::xml_attribute each : node_.attributes()) {
        keys.emplace_back(each.name());
    }
    return keys;
}

void XmlElement::allow_attributes(const Names& known) const {
    for (const std::string& key : attribute_names()) {
        if (!only_annotates(key) && std::ranges::find(known, key) == known.end()) {
            fail(fmt::format("the attribute {} of <{}> is not supported{}", in_quotes(key), name(),
                             suggestion(key, known)));
        }
    }
}

bool XmlElement::has_children() const {
    return !node_.find_child(is_element).empty();
}

std::vector<XmlElement> XmlElement::children() const {
    std::vector<XmlElement> elements;
    for (const pugi::xml_node each : node_.children()) {
        if (is_element(each)) {
            elements.emplace_back(each, *document_);
        } else if (!trimmed(each.value()).empty()) {
            fail(fmt::format("<{}> cannot hold the text {}", name(),
                             in_quotes(trimmed(each.value()))));
        }
    }
    return elements;
}

std::vector<XmlElement> XmlElement::children(const Names& known) const {
    std::vector<XmlElement> elements = children();
    for (const XmlElement& element : elements) {
        if (std::ranges::find(known, element.name()) == known.end()) {
            element.refuse(known);
        }
    }
    return elements;
}

std::optional<XmlElement> XmlElement::child(const char* child_name) const {
    const pugi::xml_node found = node_.child(child_name);
    if (const pugi::xml_node second = found.next_sibling(child_name); !second.empty()) {
        XmlElement(second, *document_)
            .fail(fmt::format("a second <{}> in <{}> is not supported", child_name, name()));
    }
    return found.empty() ? std::nullopt : std::optional(XmlElement(found, *document_));
}

XmlElement XmlElement::required_child(const char* child_name) const {
    const std::optional<XmlElement> found = child(child_name);
    if (!found) {
        fail(fmt::format("<{}> has no <{}>", name(), child_name));
    }
    return *found;
}

std::string XmlElement::text() const {
    if (has_children()) {
        XmlElement(node_.find_child(is_element), *document_).refuse();
    }
    return text_and_marks();
}

std::string XmlElement::text_and_marks() const {
    std::string text;
    append_text(node_, text);
    return text;
}

void XmlElement::fail(std::string_view cause) const {
    throw InputError(location(), cause);
}

void XmlElement::refuse(const Names& known) const {
    fail(fmt::format("<{}> in <{}> is not supported{}", name(), node_.parent().name(),
                     suggestion(name(), known)));
}

XmlDocument::XmlDocument(const Source& source) : file_(source.location) {
    const std::string& text = source.text;
    for (std::size_t at = text.find('\n'); at != std::string::npos; at = text.find('\n', at + 1)) {
        line_ends_.push_back(at);
    }
    // Blanks between two comments still part two numbers. As a fragment, stray text is kept.
    constexpr unsigned options =
        pugi::parse_default | pugi::parse_ws_pcdata | pugi::parse_doctype | pugi::parse_fragment;
    const pugi::xml_parse_result result =
        document_.load_buffer(text.data(), text.size(), options, pugi::encoding_utf8);
    if (result.status == pugi::status_out_of_memory) {
        throw std::bad_alloc();
    }
    if (!result) {
        const bool is_at_end = text.find("</instance") == std::string::npos;
        throw InputError(location_at(result.offset),
                         fmt::format("XML syntax error: {}{}", lower_case(result.description()),
                                     is_at_end ? "; the file may be cut off" : ""));
    }
    std::size_t roots = 0;
    for (const pugi::xml_node node : document_.children()) {
        const XmlElement place(node, *this);
        const std::string_view value = trimmed(node.value());
        if (node.type() == pugi::node_doctype) {
            if (value.find('[') != std::string_view::npos) {
                place.fail("a DOCTYPE that declares an entity or anything else is not supported");
            }
        } else if (is_element(node) ? ++roots > 1 : !value.empty()) {
            place.fail("XML syntax error: there is more outside the root element");
        }
        check(node, 0);
    }
}

void XmlDocument::check(pugi::xml_node node, std::size_t depth) const {
    const XmlElement element(node, *this);
    if (depth > limits::nesting()) {
        element.fail(limits::nesting.refusal("the file is nested"));
    }
    XmlElement::Names keys = element.attribute_names();
    std::ranges::sort(keys);
    if (const auto repeat = std::ranges::adjacent_find(keys); repeat != keys.end()) {
        element.fail(fmt::format("the attribute {} is repeated", in_quotes(*repeat)));
    }
    for (const pugi::xml_node child : node.children()) {
        check(child, depth + 1);
    }
}

XmlElement XmlDocument::instance() const {
    const pugi::xml_node root = document_.find_child(is_element);
    if (std::string_view(root.name()) != "instance") {
        throw InputError(
            location_at(root.offset_debug()),
            fmt::format("an XCSP file has the root <instance>, not <{}>", root.name()));
    }
    return {root, *this};
}

Location XmlDocument::location_at(std::ptrdiff_t offset) const {
    const auto end = std::ranges::lower_bound(
        line_ends_, static_cast<std::size_t>(std::max<std::ptrdiff_t>(offset, 0)));
    return file_.at_line(1 + static_cast<std::size_t>(end - line_ends_.begin()));
}

} // namespace discsp
