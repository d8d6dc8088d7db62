#include "tests/support/parties.hpp"

#include "problems/formats/yaml/writer.hpp"
#include "problems/model/split.hpp"
#include "tests/support/network.hpp"
#include "tests/support/problems.hpp"

#include <list>

namespace discsp::test {

std::vector<Json> run_privately(const Words& files, const Words& flags) {
    Server broker(Words{"broker", "--json", "--parties", std::to_string(files.size())} + flags);
    std::list<Process> parties;
    for (const std::string& file : files) {
        parties.emplace_back(discsp({"join", broker.address, "-", "--json"}), file);
    }
    std::vector<Json> results{json_of(broker.process.wait())};
    for (Process& party : parties) {
        results.push_back(json_of(party.wait()));
    }
    return results;
}

Words split_file(const std::string& file) {
    Words files;
    for (const Problem& part : split(read(file))) {
        files.push_back(write_yaml(part));
    }
    return files;
}

} // namespace discsp::test
