#pragma once

#include "problems/support/assert.hpp"

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <utility>
#include <vector>

namespace discsp {

enum class AgentId : std::uint32_t {};
enum class VariableId : std::uint32_t {};
enum class ConstraintId : std::uint32_t {};

/// A position in a variable's domain. What it stands for is a `Literal`.
enum class Value : std::uint32_t {};

inline constexpr Value no_value{std::numeric_limits<std::uint32_t>::max()};

/// A dense index with a type of its own, so that one kind cannot be passed for another.
template <class T>
concept Id = std::is_enum_v<T> && std::same_as<std::underlying_type_t<T>, std::uint32_t>;

template <Id T>
constexpr std::size_t index_of(T id) {
    return static_cast<std::size_t>(id);
}

template <Id T>
constexpr T id_at(std::size_t index) {
    return static_cast<T>(index);
}

/// The first `count` ids, for a `for` loop.
template <Id T>
class IdRange {
public:
    struct Iterator {
        std::size_t index;

        T operator*() const { return id_at<T>(index); }
        void operator++() { ++index; }
        bool operator==(const Iterator&) const = default;
    };

    explicit IdRange(std::size_t count) : count_(count) {}

    [[nodiscard]] Iterator begin() const { return {0}; }
    [[nodiscard]] Iterator end() const { return {count_}; }

private:
    std::size_t count_;
};

/// A vector that only a `Key` can index.
template <Id Key, class T>
class IdVector : public std::vector<T> {
    using Base = std::vector<T>;

public:
    using Base::Base;

    typename Base::reference operator[](Key key) {
        DISCSP_ASSERT(index_of(key) < this->size());
        return Base::operator[](index_of(key));
    }

    typename Base::const_reference operator[](Key key) const {
        DISCSP_ASSERT(index_of(key) < this->size());
        return Base::operator[](index_of(key));
    }

    [[nodiscard]] IdRange<Key> ids() const { return IdRange<Key>(this->size()); }

    Key add(T item) {
        this->push_back(std::move(item));
        return id_at<Key>(this->size() - 1);
    }
};

} // namespace discsp
