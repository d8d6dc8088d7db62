#include "actors/net/tls.hpp"

#include "actors/net/openssl.hpp"
#include "actors/net/socket.hpp"
#include "problems/support/errors.hpp"

#include <fmt/core.h>
#include <openssl/ssl.h>

#include <array>
#include <filesystem>

namespace discsp {
namespace {

std::string common_name(const X509* certificate) {
    const X509_NAME* const subject = X509_get_subject_name(certificate);
    const X509_NAME_ENTRY* const entry =
        X509_NAME_get_entry(subject, X509_NAME_get_index_by_NID(subject, NID_commonName, -1));
    unsigned char* text = nullptr;
    const int size =
        entry != nullptr ? ASN1_STRING_to_UTF8(&text, X509_NAME_ENTRY_get_data(entry)) : 0;
    std::string name(text, text + std::max(size, 0));
    OPENSSL_free(text);
    return name;
}

} // namespace

TlsIdentity::TlsIdentity(const std::string& folder)
    : context_(SSL_CTX_new(TLS_method()), SSL_CTX_free) {
    SSL_CTX* const context = context_.get();
    if (context == nullptr) {
        throw std::runtime_error("cannot start OpenSSL: " + take_openssl_error());
    }
    SSL_CTX_set_min_proto_version(context, TLS1_3_VERSION);
    SSL_CTX_set_verify(context, SSL_VERIFY_PEER | SSL_VERIFY_FAIL_IF_NO_PEER_CERT, nullptr);
    SSL_CTX_set_num_tickets(context, 0);
    SSL_CTX_set_default_passwd_cb(context, no_passphrase);
    const auto load = [&](const char* file, const auto& use) {
        const std::filesystem::path path = std::filesystem::path(folder) / file;
        if (use(path.c_str()) != 1) {
            throw InputError(
                fmt::format("{}: {}; --tls takes one name's folder from 'discsp keygen'",
                            path.string(), take_openssl_error()));
        }
    };
    load(certificate_file,
         [&](const char* path) { return SSL_CTX_use_certificate_chain_file(context, path); });
    load(key_file, [&](const char* path) {
        return SSL_CTX_use_PrivateKey_file(context, path, SSL_FILETYPE_PEM);
    });
    load(key_file, [&](const char* /*path*/) { return SSL_CTX_check_private_key(context); });
    load(authority_file, [&](const char* path) { return SSL_CTX_load_verify_file(context, path); });
}

std::string TlsIdentity::name() const {
    return common_name(SSL_CTX_get0_certificate(context_.get()));
}

TlsSession::TlsSession(const TlsIdentity& identity, Side side)
    : ssl_(SSL_new(identity.context()), SSL_free) {
    if (!ssl_) {
        throw std::bad_alloc();
    }
    SSL_set_bio(ssl_.get(), BIO_new(BIO_s_mem()), BIO_new(BIO_s_mem()));
    if (side == Side::caller) {
        SSL_set_connect_state(ssl_.get());
        SSL_do_handshake(ssl_.get());
    } else {
        SSL_set_accept_state(ssl_.get());
    }
}

void TlsSession::receive(std::string_view sealed, std::string& plain) {
    ERR_clear_error();
    std::size_t count = 0;
    BIO_write_ex(SSL_get_rbio(ssl_.get()), sealed.data(), sealed.size(), &count);
    std::array<char, 16384> record; // filled before it is read
    while (SSL_read_ex(ssl_.get(), record.data(), record.size(), &count) == 1) {
        plain.append(record.data(), count);
    }
    if (SSL_get_error(ssl_.get(), 0) == SSL_ERROR_WANT_READ) {
        return;
    }
    if (const long verdict = SSL_get_verify_result(ssl_.get()); verdict != X509_V_OK) {
        throw NetworkError(
            fmt::format("its certificate is refused: {}", X509_verify_cert_error_string(verdict)));
    }
    const int reason = ERR_GET_REASON(ERR_peek_error());
    if (reason == SSL_R_WRONG_VERSION_NUMBER) {
        throw NetworkError("it does not use TLS");
    }
    throw NetworkError(fmt::format(
        "{}: {}", reason > SSL_AD_REASON_OFFSET ? "it refused our TLS certificate" : "TLS failed",
        take_openssl_error()));
}

void TlsSession::send(std::string_view plain) {
    std::size_t written = 0;
    if (SSL_write_ex(ssl_.get(), plain.data(), plain.size(), &written) != 1) {
        throw NetworkError("TLS failed: " + take_openssl_error());
    }
}

std::string TlsSession::take_output() {
    BIO* const output = SSL_get_wbio(ssl_.get());
    std::string bytes(BIO_ctrl_pending(output), '\0');
    std::size_t count = 0;
    BIO_read_ex(output, bytes.data(), bytes.size(), &count);
    return bytes;
}

bool TlsSession::is_established() const {
    return SSL_is_init_finished(ssl_.get()) == 1;
}

std::string TlsSession::peer_name() const {
    const X509* const certificate = SSL_get0_peer_certificate(ssl_.get());
    return certificate != nullptr ? common_name(certificate) : "";
}

} // namespace discsp
