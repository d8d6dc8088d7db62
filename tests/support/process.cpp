#include "tests/support/process.hpp"

namespace discsp::test {

Words discsp(Words arguments) {
    arguments.insert(arguments.begin(), DISCSP_PROGRAM);
    return arguments;
}

std::string example(const std::string& name) {
    return DISCSP_SOURCE_DIR "/problems/examples/" + name;
}

} // namespace discsp::test
