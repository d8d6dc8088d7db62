#include "actors/wire/codec.hpp"

#include <caf/deserializer.hpp>
#include <caf/sec.hpp>
#include <caf/serializer.hpp>
#include <discsp/actor.hpp>

#include <tuple>

namespace discsp {
namespace {

auto members_of(Progress& it) {
    return std::tie(it.messages, it.constraint_checks, it.nccc, it.seconds, it.best, it.bound);
}

auto members_of(Result& it) {
    return std::tuple_cat(std::tie(it.status, it.assignment, it.algorithm, it.error, it.cost,
                                   it.violated, it.explanation, it.bound, it.solution_set,
                                   it.choice, it.note, it.distance, it.distance_bound),
                          members_of(it.work));
}

template <class T>
caf::error write(caf::serializer& sink, T& item) {
    std::string bytes;
    wire::Writer writer(bytes);
    std::apply([&](const auto&... each) { (writer.put(each), ...); }, members_of(item));
    return sink(bytes);
}

template <class T>
caf::error read(caf::deserializer& source, T& item) {
    std::string bytes;
    if (caf::error error = source(bytes)) {
        return error;
    }
    try {
        wire::Reader reader(bytes);
        std::apply([&]<class... Each>(Each&... each) { ((each = reader.take<Each>()), ...); },
                   members_of(item));
    } catch (const wire::Malformed&) {
        return caf::sec::invalid_argument;
    }
    return caf::none;
}

} // namespace

caf::error inspect(caf::serializer& sink, Progress& progress) {
    return write(sink, progress);
}

caf::error inspect(caf::serializer& sink, Result& result) {
    return write(sink, result);
}

caf::error inspect(caf::deserializer& source, Progress& progress) {
    return read(source, progress);
}

caf::error inspect(caf::deserializer& source, Result& result) {
    return read(source, result);
}

} // namespace discsp
