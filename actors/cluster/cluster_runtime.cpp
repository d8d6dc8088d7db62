#include "actors/cluster/cluster_runtime.hpp"

#include "actors/cluster/actor_link.hpp"
#include "actors/net/framing.hpp"
#include "actors/system/blocking_queue.hpp"

#include <map>

namespace discsp {
namespace {

/// For nodes whose agents are scheduled freely.
class ActorDialer : public Dialer {
public:
    std::shared_ptr<FrameLink> call(const Address& node, StationId station,
                                    const Limits& limits) final {
        if (station == StationId{0}) {
            directory_ = std::make_shared<ActorLink::Directory>();
        }
        return std::make_shared<ActorLink>(system(), find(node, limits), station, directory_);
    }

private:
    virtual caf::actor_system& system() = 0;
    virtual NodeHandle find(const Address& node, const Limits& limits) = 0;

    std::shared_ptr<ActorLink::Directory> directory_;
};

class PublishedNodes final : public ActorDialer {
public:
    PublishedNodes(const Security& security, const Warn& warn)
        : prober_(security, warn), system_(1, OwnSystem::Reach::clustered, tls_files_of(security)) {
    }

private:
    caf::actor_system& system() override { return system_.get(); }

    NodeHandle find(const Address& node, const Limits& limits) override {
        NodeHandle& known = known_[node.text()];
        if (!known || is_down(known)) {
            probe(node, limits);
            known = connect_to(system(), node);
        }
        return known;
    }

    /// The middleman would wait for ever on a host that is silent, and not say why a handshake
    /// failed. So a link of ours goes first, and must be told that the node is of the other kind.
    void probe(const Address& node, const Limits& limits) {
        BlockingQueue<LinkNews> heard;
        const std::shared_ptr<FrameLink> link = prober_.call(node, {}, limits);
        link->listen([&](LinkNews news) {
            heard.push(std::move(news));
            return true;
        });
        std::optional<LinkNews> news;
        while (!(news = heard.pop())) {
            limits.enforce();
        }
        const Closed* const closed = std::get_if<Closed>(&*news);
        if (closed == nullptr) {
            throw NetworkError("it serves --scheduling rounds, and this run asks for free");
        }
        if (closed->why != Framing::peer_is_free) {
            throw NetworkError(closed->why);
        }
    }

    SocketDialer prober_;
    OwnSystem system_;
    std::map<std::string, NodeHandle> known_;
};

class OfferedNodes final : public ActorDialer {
public:
    OfferedNodes(caf::actor_system& host, std::vector<caf::actor> nodes)
        : host_(host), nodes_(std::move(nodes)) {}

private:
    caf::actor_system& system() override { return host_; }

    NodeHandle find(const Address& node, const Limits& /*limits*/) override {
        auto found = caf::actor_cast<NodeHandle>(nodes_.at(node.port - 1U));
        if (!found || is_down(found)) {
            throw NetworkError("its actor is gone");
        }
        return found;
    }

    caf::actor_system& host_;
    std::vector<caf::actor> nodes_;
};

} // namespace

std::unique_ptr<Runtime> runtime_on(const std::vector<std::string>& addresses,
                                    Scheduling scheduling, const Security& security,
                                    const Warn& warn) {
    return scheduling == Scheduling::rounds
               ? std::make_unique<NodeRuntime>(addresses, security, warn)
               : std::make_unique<NodeRuntime>(std::make_unique<PublishedNodes>(security, warn),
                                               addresses, warn);
}

std::unique_ptr<Runtime> runtime_on(caf::actor_system& host, const std::vector<caf::actor>& nodes,
                                    const Warn& warn) {
    std::vector<std::string> names;
    while (names.size() < nodes.size()) {
        names.push_back("offered:" + std::to_string(names.size() + 1));
    }
    return std::make_unique<NodeRuntime>(std::make_unique<OfferedNodes>(host, nodes), names, warn);
}

} // namespace discsp
