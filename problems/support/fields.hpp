#pragma once

#include <string_view>
#include <tuple>
#include <type_traits>

namespace discsp {

/// A named member of a struct.
template <class Owner, class Type>
struct Field {
    std::string_view name;
    Type Owner::*member;
};

template <class Owner, class Type>
constexpr Field<Owner, Type> field(std::string_view name, Type Owner::*member) {
    return {name, member};
}

/// A struct with `static constexpr std::tuple fields{field("x", &T::x), ...}`.
template <class T>
concept HasFields = requires {
    std::tuple_size<std::remove_cv_t<decltype(T::fields)>>::value;
};

/// Calls `visit(name, member)` for each field of `record`.
template <class Record, class Visit>
void for_each_field(Record& record, const Visit& visit) {
    std::apply([&](const auto&... each) { (visit(each.name, record.*each.member), ...); },
               std::remove_cv_t<Record>::fields);
}

} // namespace discsp
