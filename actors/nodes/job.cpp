#include "actors/nodes/job.hpp"

#include "actors/remote/run_config.hpp"
#include "actors/wire/shipment.hpp"

#include <utility>

namespace discsp {

UnpackedJob unpack(frame::Job& job) {
    RunOptions run_options = run_options_in(job.config);
    run_options.is_reported = job.is_reported;
    RelationCompiler compiler;
    return {std::move(run_options),
            unpack_shipment(std::exchange(job.shipment, {}), job.config.placement,
                            job.config.station, compiler)};
}

Frame frame_of(const std::exception& error) {
    if (const auto* const fault = dynamic_cast<const ConstraintFault*>(&error)) {
        return frame::Fault{fault->constraint, fault->tuple, fault->what()};
    }
    return frame::Failure::of(error);
}

} // namespace discsp
