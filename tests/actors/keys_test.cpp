#include "actors/net/certificates.hpp"
#include "actors/net/keys.hpp"
#include "actors/net/socket.hpp"
#include "actors/net/tls.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/process.hpp"

#include <catch2/catch.hpp>
#include <openssl/pem.h>
#include <openssl/ssl.h>
#include <openssl/x509v3.h>

namespace discsp::test {
namespace {

using Catch::Contains;

struct AuthorityOptions {
    const char* algorithm = "EC";
    int first_day = -1;
    int last_day = 1000;
    const char* constraints = "critical,CA:TRUE";
};

/// An authority that keygen did not make.
class OwnAuthority {
public:
    OwnAuthority(const std::string& name, const AuthorityOptions& options,
                 const OwnAuthority* parent = nullptr)
        : key_(EVP_PKEY_Q_keygen(nullptr, nullptr, options.algorithm, "P-256")) {
        const OwnAuthority& signer = parent != nullptr ? *parent : *this;
        X509* const made = certificate_.get();
        X509_set_version(made, X509_VERSION_3);
        X509_NAME_add_entry_by_txt(X509_get_subject_name(made), "CN", MBSTRING_ASC,
                                   reinterpret_cast<const unsigned char*>(name.c_str()), -1, -1, 0);
        X509_set_issuer_name(made, X509_get_subject_name(signer.certificate_.get()));
        X509_time_adj_ex(X509_getm_notBefore(made), options.first_day, 0, nullptr);
        X509_time_adj_ex(X509_getm_notAfter(made), options.last_day, 0, nullptr);
        X509_set_pubkey(made, key_.get());
        const Owned<X509_EXTENSION, X509_EXTENSION_free> extension(
            X509V3_EXT_conf_nid(nullptr, nullptr, NID_basic_constraints, options.constraints));
        X509_add_ext(made, extension.get(), -1);
        REQUIRE(X509_sign(made, signer.key_.get(), nullptr) > 0);
    }

    /// Writes its key, and its certificate after that of `above`.
    void write(const Folder& folder, const OwnAuthority* above = nullptr) const {
        const Owned<BIO, BIO_free> key(BIO_new_file((folder / "ca.key").c_str(), "w"));
        const Owned<BIO, BIO_free> chain(BIO_new_file((folder / "ca.pem").c_str(), "w"));
        PEM_write_bio_PrivateKey(key.get(), key_.get(), nullptr, nullptr, 0, nullptr, nullptr);
        if (above != nullptr) {
            PEM_write_bio_X509(chain.get(), above->certificate_.get());
        }
        PEM_write_bio_X509(chain.get(), certificate_.get());
    }

private:
    Owned<EVP_PKEY, EVP_PKEY_free> key_;
    Certificate certificate_{X509_new()};
};

/// What the caller makes of a handshake: "ok", or its error.
std::string handshake(const TlsIdentity& calling, const TlsIdentity& answering) {
    TlsSession caller(calling, Side::caller);
    TlsSession answerer(answering, Side::answerer);
    std::string plain;
    std::string outcome = "ok";
    for (int flight = 0; flight < 4; ++flight) {
        TlsSession& from = flight % 2 == 0 ? caller : answerer;
        TlsSession& to = flight % 2 == 0 ? answerer : caller;
        try {
            to.receive(from.take_output(), plain);
        } catch (const NetworkError& error) {
            outcome = error.what();
            if (&to == &caller) {
                break;
            }
        }
    }
    return outcome;
}

std::string handshake_in(const Folder& folder) {
    return handshake(TlsIdentity(folder / "a"), TlsIdentity(folder / "b"));
}

Finished keygen_in(const Folder& folder) {
    return run({"keygen", "--out", folder / "", "a", "b"});
}

} // namespace

TEST_CASE("keygen signs with an authority of any usual algorithm") {
    const Folder folder;
    OwnAuthority("own", {.algorithm = GENERATE("EC", "ED25519", "ED448")}).write(folder);
    CHECK(keygen_in(folder).err.empty());
    CHECK(handshake_in(folder) == "ok");
}

TEST_CASE("keygen signs with an intermediate, and its root's other certificates are not trusted") {
    const Folder folder;
    const OwnAuthority root("root", {});
    OwnAuthority("intermediate", {}, &root).write(folder, GENERATE(true, false) ? &root : nullptr);
    REQUIRE(keygen_in(folder).code == 0);
    CHECK(handshake_in(folder) == "ok");

    const Folder other;
    root.write(other);
    REQUIRE(keygen_in(other).code == 0);
    other.write("a/ca.pem", contents_of(folder / "b/ca.pem"));
    CHECK_THAT(handshake(TlsIdentity(other / "a"), TlsIdentity(folder / "b")),
               Contains("an authority that it does not trust"));
}

TEST_CASE("keygen writes nothing that peers would refuse") {
    const auto [options, cause] = GENERATE(table<AuthorityOptions, std::string>({
        {{.first_day = -9, .last_day = -2}, "it expired on 2"},
        {{.first_day = 2}, "it is not valid until 2"},
        {{.constraints = "CA:FALSE"}, "peers would refuse"},
    }));
    const Folder folder;
    OwnAuthority("own", options).write(folder);
    const Finished finished = keygen_in(folder);
    CHECK(finished.code == 2);
    CHECK_THAT(finished.err, Contains("ca.pem: ") && Contains(cause));
    CHECK_FALSE(std::filesystem::exists(folder / "a"));
}

TEST_CASE("keygen warns of an authority that expires before what it signs") {
    const Folder folder;
    OwnAuthority("own", {.last_day = 30}).write(folder);
    CHECK_THAT(keygen_in(folder).err, Contains("the authority expires on 2"));
    CHECK(handshake_in(folder) == "ok");
}

TEST_CASE("a certificate that is out of date is refused at the start") {
    const Folder folder;
    make_keys(folder / "", {"old"}, -1);
    Words command = GENERATE(Words{"node", "--listen", "127.0.0.1:0"},
                             Words{"broker", "--listen", "127.0.0.1:0", "--parties", "1"},
                             Words{"join", "127.0.0.1:1", "-"},
                             Words{"solve", example("map.yaml"), "--nodes", "127.0.0.1:1"});
    command.insert(command.end(), {"--tls", folder / "old"});
    const Finished finished = run(command, "party: old\nvariables: {}");
    CHECK(finished.code == 2);
    CHECK_THAT(finished.err, Contains("cert.pem: the certificate of 'old' expired on 2"));
}

TEST_CASE("a certificate that is not yet valid is refused at the start, as is such an authority") {
    const Folder folder;
    make_keys(folder / "keys", {"a"}, 1);
    OwnAuthority("early", {.first_day = 2}).write(folder);
    const auto error = [&] { return error_of([&] { return TlsIdentity(folder / "keys/a"); }); };
    folder.write("keys/a/ca.pem", contents_of(folder / "ca.pem"));
    CHECK_THAT(error(), Contains("ca.pem: the certificate of 'early' is not valid until 2"));
    folder.write("keys/a/cert.pem", contents_of(folder / "ca.pem"));
    folder.write("keys/a/key.pem", contents_of(folder / "ca.key"));
    CHECK_THAT(error(), Contains("cert.pem: the certificate of 'early' is not valid until 2"));
}

TEST_CASE("a failed TLS handshake is blamed on its cause") {
    const Folder folder;
    make_keys(folder / "", {"a", "b"}, 1);
    const TlsIdentity caller(folder / "a");
    const TlsIdentity answerer(folder / "b");
    const auto move_clock = [](const TlsIdentity& identity, std::time_t days) {
        X509_VERIFY_PARAM_set_time(SSL_CTX_get0_param(identity.context()),
                                   std::time(nullptr) + days * 86'400);
    };
    SECTION("our certificate has expired") {
        move_clock(answerer, 3);
        CHECK(handshake(caller, answerer) ==
              "it refused our TLS certificate, which has expired by its clock");
    }
    SECTION("our certificate is not yet valid") {
        move_clock(answerer, -3);
        CHECK_THAT(handshake(caller, answerer), Contains("not yet valid by its clock"));
    }
    SECTION("its certificate has expired") {
        move_clock(caller, 3);
        CHECK(handshake(caller, answerer) == "its certificate is refused: certificate has expired");
    }
    SECTION("an older version") {
        SSL_CTX_set_min_proto_version(answerer.context(), TLS1_2_VERSION);
        SSL_CTX_set_max_proto_version(answerer.context(), TLS1_2_VERSION);
        CHECK(handshake(caller, answerer) == "it does not speak TLS 1.3");
    }
    SECTION("other ciphers") {
        SSL_CTX_set_ciphersuites(answerer.context(), "TLS_AES_128_CCM_SHA256");
        CHECK_THAT(handshake(caller, answerer), Contains("no TLS cipher"));
    }
}

TEST_CASE("a TLS alert about something else does not blame the certificate") {
    const Folder folder;
    make_keys(folder / "", {"a"}, 1);
    const auto [alert, cause] = GENERATE(table<char, std::string>({
        {SSL_AD_INTERNAL_ERROR, "internal error"},
        {SSL_AD_BAD_RECORD_MAC, "changed on the way"},
        {SSL_AD_DECODE_ERROR, "alert 50 (decode error)"},
        {SSL_AD_CLOSE_NOTIFY, "closed the TLS connection"},
    }));
    TlsSession caller(TlsIdentity(folder / "a"), Side::caller);
    const char level = alert == SSL_AD_CLOSE_NOTIFY ? SSL3_AL_WARNING : SSL3_AL_FATAL;
    std::string plain;
    CHECK_THROWS_WITH(caller.receive(std::string{SSL3_RT_ALERT, 3, 3, 0, 2, level, alert}, plain),
                      Contains(cause) && !Contains("certificate"));
}

} // namespace discsp::test
