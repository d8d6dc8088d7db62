#include "actors/net/tls.hpp"

#include "actors/net/certificates.hpp"
#include "actors/net/socket.hpp"
#include "problems/support/errors.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>
#include <openssl/ssl.h>

#include <algorithm>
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

/// No link could be made with a certificate that is out of date, or if every authority is.
void check_dates(const std::filesystem::path& folder) {
    const auto check = [&](const char* file, const Certificate& certificate) {
        if (const std::optional<std::string> fault = date_fault(certificate.get())) {
            throw InputError(fmt::format(
                "{}: the certificate of {} {}; 'discsp keygen' makes new ones",
                (folder / file).string(), in_quotes(common_name(certificate.get())), *fault));
        }
    };
    const std::vector<Certificate> own = read_certificates(folder / certificate_file);
    if (!own.empty()) {
        check(certificate_file, own.front());
    }
    const std::vector<Certificate> authorities = read_certificates(folder / authority_file);
    const auto is_current = [](const Certificate& each) { return !date_fault(each.get()); };
    if (!authorities.empty() && std::ranges::none_of(authorities, is_current)) {
        check(authority_file, authorities.front());
    }
}

/// What the peer means by a fatal alert.
std::string alert_text(int alert) {
    const std::string refused = "it refused our TLS certificate";
    switch (alert) {
    case SSL_AD_CERTIFICATE_EXPIRED:
        return refused + ", which has expired by its clock";
    case SSL_AD_UNKNOWN_CA:
        return refused + ", which is from an authority that it does not trust";
    case SSL_AD_BAD_CERTIFICATE:
        return refused + ", which is faulty, or not yet valid by its clock";
    case SSL_AD_UNSUPPORTED_CERTIFICATE:
        return refused + ", which is not meant for this use";
    case SSL_AD_CERTIFICATE_REVOKED:
        return refused + ", which has been revoked";
    case SSL_AD_CERTIFICATE_UNKNOWN:
        return refused + ", and gave no reason";
    case SSL_AD_CERTIFICATE_REQUIRED:
        return "it got no TLS certificate from us of a kind that it accepts";
    case SSL_AD_DECRYPT_ERROR:
        return "it could not verify a signature in our TLS handshake";
    case SSL_AD_PROTOCOL_VERSION:
        return "it does not speak TLS 1.3";
    case SSL_AD_HANDSHAKE_FAILURE:
    case SSL_AD_INSUFFICIENT_SECURITY:
        return "it has no TLS cipher or signature scheme in common with us";
    case SSL_AD_BAD_RECORD_MAC:
        return "what we sent it over TLS was changed on the way";
    case SSL_AD_INTERNAL_ERROR:
        return "its TLS library failed with an internal error";
    default:
        return fmt::format("it ended TLS with alert {} ({})", alert,
                           SSL_alert_desc_string_long(alert));
    }
}

/// Why reading from `ssl` has just failed.
std::string failure_text(const SSL* ssl) {
    if (SSL_get_error(ssl, 0) == SSL_ERROR_ZERO_RETURN) {
        return "it closed the TLS connection";
    }
    if (const long verdict = SSL_get_verify_result(ssl); verdict != X509_V_OK) {
        return fmt::format("its certificate is refused: {}",
                           X509_verify_cert_error_string(verdict));
    }
    const unsigned long error = ERR_peek_error();
    const int reason = ERR_GET_LIB(error) == ERR_LIB_SSL ? ERR_GET_REASON(error) : 0;
    if (const int alert = reason - SSL_AD_REASON_OFFSET; alert >= 0 && alert <= UINT8_MAX) {
        return alert_text(alert);
    }
    if (reason == SSL_R_WRONG_VERSION_NUMBER || reason == SSL_R_HTTP_REQUEST) {
        return "it does not use TLS";
    }
    if (reason == SSL_R_UNSUPPORTED_PROTOCOL) {
        return alert_text(SSL_AD_PROTOCOL_VERSION);
    }
    if (reason == SSL_R_DECRYPTION_FAILED_OR_BAD_RECORD_MAC) {
        return "what it sent over TLS was changed on the way";
    }
    return "TLS failed: " + take_openssl_error();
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
    // The authority may be an intermediate. What else its root has signed is not trusted.
    X509_VERIFY_PARAM_set_flags(SSL_CTX_get0_param(context), X509_V_FLAG_PARTIAL_CHAIN);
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
    check_dates(folder);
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
    if (SSL_get_error(ssl_.get(), 0) != SSL_ERROR_WANT_READ) {
        throw NetworkError(failure_text(ssl_.get()));
    }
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
