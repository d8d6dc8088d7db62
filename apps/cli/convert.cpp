#include "apps/cli/command.hpp"
#include "apps/cli/problem_files.hpp"

namespace discsp::cli {

Command convert_command() {
    return {"convert",
            "FILE...",
            "write any input as one YAML problem file",
            {colors_flag, out_flag},
            "  discsp convert queen5_5.col --colors 5 --out queen.yaml\n"
            "  discsp convert rooms.yaml people.yaml\n",
            [](const Arguments& arguments) {
                write_out(read_operands(arguments), arguments);
                return success;
            }};
}

} // namespace discsp::cli
