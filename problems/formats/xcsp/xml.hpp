#pragma once

#include "problems/formats/input/source.hpp"

#include <pugixml.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace discsp {

class XmlDocument;

/// An element that knows its line. Its checks throw `InputError`, located.
class XmlElement {
public:
    using Names = std::vector<std::string>;

    XmlElement(pugi::xml_node node, const XmlDocument& document)
        : node_(node), document_(&document) {}

    [[nodiscard]] std::string_view name() const { return node_.name(); }
    [[nodiscard]] Location location() const;
    [[nodiscard]] const void* identity() const { return node_.internal_object(); }

    /// Without blanks at either end.
    [[nodiscard]] std::optional<std::string> attribute(const char* key) const;
    [[nodiscard]] std::string required_attribute(const char* key) const;
    [[nodiscard]] bool flag(const char* key) const;
    [[nodiscard]] Names attribute_names() const;

    /// Refuses any other attribute, apart from those that only annotate.
    void allow_attributes(const Names& known) const;

    [[nodiscard]] bool has_children() const;

    /// The elements in this one, which must hold no text of its own.
    [[nodiscard]] std::vector<XmlElement> children() const;

    /// The same, but refuses any that are not `known`.
    [[nodiscard]] std::vector<XmlElement> children(const Names& known) const;

    /// The child of that name, of which there must not be several.
    [[nodiscard]] std::optional<XmlElement> child(const char* child_name) const;
    [[nodiscard]] XmlElement required_child(const char* child_name) const;

    /// The text in this one, which must hold no elements.
    [[nodiscard]] std::string text() const;

    /// The text at any depth, with an empty element as the word `<name/>`.
    [[nodiscard]] std::string text_and_marks() const;

    [[noreturn]] void fail(std::string_view cause) const;
    [[noreturn]] void refuse(const Names& known = {}) const;

private:
    pugi::xml_node node_;
    const XmlDocument* document_;
};

/// A well-formed XML file. No entity is ever resolved beyond the five that XML defines.
class XmlDocument {
public:
    explicit XmlDocument(const Source& source);

    /// The root, which must be called `instance`.
    [[nodiscard]] XmlElement instance() const;
    [[nodiscard]] Location location_at(std::ptrdiff_t offset) const;

private:
    void check(pugi::xml_node node, std::size_t depth) const;

    Location file_;
    std::vector<std::size_t> line_ends_;
    pugi::xml_document document_;
};

} // namespace discsp
