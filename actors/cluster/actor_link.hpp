#pragma once

#include "actors/cluster/protocol.hpp"
#include "actors/net/frame_link.hpp"

#include <map>
#include <mutex>

namespace discsp {

/// A broker's link to one node, through the middleman. Its session ends when this object goes.
class ActorLink final : public FrameLink {
public:
    /// The handles of each station's agents, which the links of one attempt pass to each other.
    struct Directory {
        std::mutex mutex;
        std::map<StationId, Handles> handles;
    };

    ActorLink(caf::actor_system& system, const NodeHandle& node, StationId station,
              std::shared_ptr<Directory> directory);
    ~ActorLink() override;

    void listen(Listener listener) override;
    void send(const Frame& frame) const override;

    [[nodiscard]] bool is_silent() const override;

    struct Shared;

private:
    std::shared_ptr<Shared> shared_;
    LinkActor actor_;
};

} // namespace discsp
